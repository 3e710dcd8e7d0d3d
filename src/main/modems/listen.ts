import type { ModemSetup } from '../../api/modems.ts';
import { loadScenario } from '../files/scenarios.ts';
import { Modem, type ModemListener } from './modem.ts';
import { perform } from './software/perform.ts';

const TRIAL_SCENARIO = 'highway';

export interface Listening {
  modem: Modem;
  close(): Promise<void>;
}

/** Connects a modem outside a run. The software modem then plays a bundled scenario, again and again. */
export async function listenTo(setup: ModemSetup, listener?: ModemListener): Promise<Listening> {
  const { transport } = setup;
  const trial = transport.kind === 'software' && {
    format: transport.speaks,
    loaded: await loadScenario(TRIAL_SCENARIO),
  };
  const modem = new Modem(setup, listener);
  await modem.open();
  const closing = new AbortController();
  const { terminal } = modem;
  const playing =
    trial &&
    terminal &&
    // If it fails, the terminal goes, and that shows as an outage.
    perform(trial.loaded, { format: trial.format, loops: true }, terminal, closing.signal).catch(
      terminal.close,
    );
  return {
    modem,
    async close() {
      closing.abort();
      await Promise.all([playing, modem.close()]);
    },
  };
}
