import { isDeepStrictEqual } from 'node:util';
import { isActive } from '../../api/live.ts';
import type { modemCommands, ModemSetup } from '../../api/modems.ts';
import { InputError } from '../../core/input-error.ts';
import type { Handlers } from '../service/handlers.ts';
import type { Live } from '../service/live.ts';
import type { Service } from '../service/service.ts';
import { type Listening, listenTo } from './listen.ts';
import type { Modem } from './modem.ts';
import { modemNamed, readModems, removeModem, saveModem } from './store.ts';
import { listSerialPorts } from './transports/serial.ts';
import { checkTrust, type Trust } from './trust.ts';

/** The bench's modems outside a run. A run takes them over, since a port has one owner. */
export class BenchModems {
  /** The least, until the host says otherwise. */
  trust: Trust = 'remote';
  private readonly connected = new Map<string, Listening>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly home: string,
    private readonly live: Live,
  ) {}

  get inRun(): boolean {
    return isActive(this.live.state) && this.live.run?.modems !== undefined;
  }

  find(name: string): Modem | undefined {
    const ofRun = this.inRun
      ? this.live.run?.modems?.modems.find(({ setup }) => setup.name === name)
      : undefined;
    return ofRun ?? this.connected.get(name)?.modem;
  }

  /** One change at a time, and none while a run has the modems. */
  change<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => {
      if (this.inRun) throw new InputError('a run is using the modems; stop it first');
      return work();
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  async connect(name: string): Promise<void> {
    if (this.connected.has(name)) return;
    this.connected.set(name, await listenTo(modemNamed(await readModems(this.home), name)));
  }

  async disconnect(name: string): Promise<void> {
    const listening = this.connected.get(name);
    this.connected.delete(name);
    await listening?.close();
  }

  async save(setup: ModemSetup, replaces?: string): Promise<void> {
    const before = (await readModems(this.home)).find(({ name }) => name === replaces);
    await checkTrust(this.trust, setup, before);
    await saveModem(this.home, setup, replaces);
    const listening = before && this.connected.get(before.name);
    if (!listening) return;
    if (before.name === setup.name && isDeepStrictEqual(before.transport, setup.transport))
      return listening.modem.reconfigure(setup);
    await this.disconnect(before.name);
    await this.connect(setup.name);
  }

  /** The modems for a run, with their ports set free. */
  beforeRun(): Promise<ModemSetup[]> {
    return this.change(async () => {
      const used = (await readModems(this.home)).filter(({ inRuns }) => inRuns);
      for (const { name } of used) await this.disconnect(name);
      return used;
    });
  }

  async close(): Promise<void> {
    await this.queue;
    await Promise.all([...this.connected.keys()].map((name) => this.disconnect(name)));
  }
}

export const modemHandlers = ({ modems, home }: Service): Handlers<typeof modemCommands> => ({
  'modems.list': async () => ({
    modems: (await readModems(home)).map((setup) => ({
      setup,
      state: modems.find(setup.name)?.state ?? 'off',
    })),
    mayRunCommands: modems.trust === 'desktop',
    inRun: modems.inRun,
  }),
  'modems.ports': listSerialPorts,
  'modems.save': ({ setup, replaces }) => modems.change(() => modems.save(setup, replaces)),
  'modems.remove': ({ name }) =>
    modems.change(async () => {
      await modems.disconnect(name);
      await removeModem(home, name);
    }),
  'modems.connect': ({ name }) => modems.change(() => modems.connect(name)),
  'modems.disconnect': ({ name }) => modems.change(() => modems.disconnect(name)),
  'modems.view': ({ name }) => modems.find(name)?.view ?? null,
  'modems.console': ({ name, send }) =>
    modems.change(async () => {
      if (!(await modems.find(name)?.command(send)))
        throw new InputError("the modem's console cannot be reached");
    }),
});
