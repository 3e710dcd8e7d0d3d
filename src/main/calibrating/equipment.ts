import { join } from 'node:path';
import type { CalibrationSetup, MeterChoice, RadioChoice, UsrpDefaults } from '../../api/calibration.ts';
import type { LinePlan, Mode } from '../../core/calibration/line-plan.ts';
import { InputError } from '../../core/input-error.ts';
import { DEFAULT_SCPI_PORT, scpiCommandsSchema } from '../../formats/scpi/commands.ts';
import { quote } from '../../formats/text/wording.ts';
import { readRadioSetup } from '../devices/setup-store.ts';
import type { PowerMeter } from '../meters/power-meter.ts';
import { ReceiverMeter } from '../meters/receiver-meter.ts';
import type { ScpiAddress } from '../meters/scpi-client.ts';
import { ScpiMeter } from '../meters/scpi-meter.ts';
import { type TypedLevels, TypedMeter } from '../meters/typed-meter.ts';
import { parseRadio } from '../radios/address.ts';
import { openUsrpTarget } from '../radios/usrp/calibration-target.ts';
import { VirtualTarget } from '../radios/virtual/virtual-target.ts';
import { Rig } from './rig.ts';
import { readStored, STORED_VERSION } from './stored-json.ts';
import type { CalibrationTarget } from './target.ts';

type Ask = (plan: LinePlan) => Promise<TypedLevels>;

const MIN_LO_HZ = 10e6;

function parseScpiAddress(text: string): ScpiAddress {
  const full = `scpi://${text.trim().replace(/^(scpi|tcp):\/\//i, '')}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url?.hostname || url.port === '0') {
    throw new InputError(
      `${quote(text)} is not an analyser's address, such as HOST or HOST:${DEFAULT_SCPI_PORT}`,
    );
  }
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || DEFAULT_SCPI_PORT) };
}

async function openMeter(
  home: string,
  choice: MeterChoice,
  target: CalibrationTarget,
  ask?: Ask,
): Promise<PowerMeter> {
  if (choice.kind === 'receiver') return new ReceiverMeter(target);
  if (choice.kind === 'typed') {
    if (!ask) throw new RangeError('typed levels need someone to ask');
    return new TypedMeter(ask);
  }
  const commands = await readStored(join(home, 'scpi-commands.json'), scpiCommandsSchema);
  const address = parseScpiAddress(choice.address);
  return ScpiMeter.open(address, commands ?? scpiCommandsSchema.parse({ version: STORED_VERSION }));
}

/** The stored USRP as a run would set it, which is where it is best calibrated. */
export async function usrpDefaults(home: string): Promise<UsrpDefaults> {
  const { address, usrp } = await readRadioSetup(home);
  const args = /^uhd:(.*)/i.exec(address)?.[1] ?? '';
  return { args, ifHz: 1e6 * usrp.ifMhz, txGainDb: usrp.txGainDb, rxGainDb: usrp.rxGainDb };
}

async function openTarget(home: string, radio: RadioChoice): Promise<CalibrationTarget> {
  if (radio.kind === 'virtual') return new VirtualTarget(radio.seed);
  const address = parseRadio(`uhd:${radio.args.replace(/^\s*uhd:/i, '')}`, 'device arguments');
  const { rxChannel, txChannel } = (await readRadioSetup(home)).usrp;
  return openUsrpTarget({ ...radio, ...address, rxChannel, txChannel });
}

/** The radio and the meter of a set-up, open. */
export class Equipment {
  private constructor(
    readonly setup: CalibrationSetup,
    readonly target: CalibrationTarget,
    readonly meter: PowerMeter,
  ) {}

  static async open(home: string, setup: CalibrationSetup, ask?: Ask): Promise<Equipment> {
    const target = await openTarget(home, setup.radio);
    try {
      return new Equipment(setup, target, await openMeter(home, setup.meter, target, ask));
    } catch (error) {
      await target.close();
      throw error;
    }
  }

  async tune(mode: Mode, carrierHz = this.setup.carrierHz): Promise<Rig> {
    const { ifHz, txGainDb, rxGainDb, meter } = this.setup;
    const loHz = carrierHz + ifHz;
    if (loHz < MIN_LO_HZ) throw new InputError(`carrier and IF put the LO below ${MIN_LO_HZ / 1e6} MHz`);
    const route = meter.kind === 'receiver' ? meter.route : 'ports';
    return Rig.tune(this.target, this.meter, { loHz, mode, route, txGainDb, rxGainDb });
  }

  async close(): Promise<void> {
    await Promise.all([this.target.close(), this.meter.close()]);
  }
}
