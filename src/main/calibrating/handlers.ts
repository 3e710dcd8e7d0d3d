import type { calibrationCommands, ProfileEntry } from '../../api/calibration.ts';
import { isActive } from '../../api/live.ts';
import { MIN_SAMPLE_RATE_HZ } from '../../core/dot11p/modem.ts';
import { NOMINAL_GAINS } from '../../core/front-end/impairments.ts';
import { InputError } from '../../core/input-error.ts';
import { oneAtATime } from '../one-at-a-time.ts';
import { checkVirtualIf, type FrontEndOptions } from '../radios/virtual/front-end-plan.ts';
import type { Handlers } from '../service/handlers.ts';
import type { Service } from '../service/service.ts';
import { usrpDefaults } from './equipment.ts';
import { retireProfile, storedSerials } from './profile-store.ts';
import { ageInDays, OLD_AFTER_DAYS } from './profiles.ts';
import { Session } from './session.ts';
import { readSettings, updateSettings } from './settings.ts';
import { carriersOf } from './sweep.ts';
import { importUhdTable, readUhdTable, requireProfile, uhdFileOf } from './uhd-files.ts';

/** The one radio that a bench calibrates at a time. */
export class Calibrating {
  session: Session | undefined;
  readonly inTurn = oneAtATime();

  constructor(private readonly home: string) {}

  get open(): Session {
    if (!this.session) throw new InputError('no radio is open for calibration');
    return this.session;
  }

  /** The virtual front end for a run that is about to start, if it is switched on. */
  async beforeRun(): Promise<FrontEndOptions | undefined> {
    if (this.session?.view.setup.radio.kind === 'uhd') {
      throw new InputError('a USRP is open on the Calibration screen; close it there first');
    }
    const { enabled, seed, ifHz } = (await readSettings(this.home)).frontEnd;
    return enabled ? { seed, ifHz, home: this.home } : undefined;
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      const { session } = this;
      this.session = undefined;
      await session?.close();
    });
  }
}

async function entryOf(home: string, serial: string): Promise<ProfileEntry> {
  try {
    const { name, simulated, revision, tables } = await requireProfile(home, serial);
    const ageDays = ageInDays(Object.values(tables).flat());
    return { serial, name, simulated, revision, ageDays, old: ageDays > OLD_AFTER_DAYS, tables };
  } catch (error) {
    return { serial, problem: (error as Error).message };
  }
}

export const calibrationHandlers = ({
  home,
  files,
  live,
  calibrating,
}: Service): Handlers<typeof calibrationCommands> => ({
  'calibration.open': (setup) =>
    calibrating.inTurn(async () => {
      if (calibrating.session) throw new InputError('a radio is open for calibration; close it first');
      if (setup.radio.kind !== 'virtual' && isActive(live.state)) {
        throw new InputError('a run is in progress; stop it first');
      }
      await updateSettings(home, { setup });
      calibrating.session = await Session.open(home, setup);
      return calibrating.session.view;
    }),
  'calibration.close': () => calibrating.close(),
  'calibration.view': () => calibrating.session?.view ?? null,
  'calibration.read': () => calibrating.session?.read() ?? null,
  'calibration.mode': ({ mode }) => calibrating.open.setMode(mode),
  'calibration.adjust': ({ corrections, continued }) => calibrating.open.adjust(corrections, continued),
  'calibration.undo': () => calibrating.open.undo(),
  'calibration.enter': ({ tone, lines }) => calibrating.open.enter({ ...lines, tone }),
  'calibration.automatic': (_, call) => calibrating.open.calibrate(call),
  'calibration.sweep': (sweep, call) => calibrating.open.sweep(carriersOf(sweep), call),
  'calibration.save': () => calibrating.open.save(),
  'calibration.profiles': async () =>
    Promise.all((await storedSerials(home)).map((serial) => entryOf(home, serial))),
  'calibration.remove': async ({ serial }) => {
    await retireProfile(home, serial);
    await calibrating.session?.reload();
  },
  'calibration.importUhd': async ({ file }) => {
    const table = await readUhdTable(files.pathOf(file));
    await importUhdTable(home, table);
    await calibrating.session?.reload();
    return { serial: table.serial, rows: table.rows.length };
  },
  'calibration.exportUhd': async ({ serial, line }) => {
    const { name, bytes } = uhdFileOf(await requireProfile(home, serial), line);
    return files.offer(name, bytes);
  },
  'calibration.settings': async () => {
    const { frontEnd, setup } = await readSettings(home);
    const virtual = { ...NOMINAL_GAINS, ifHz: frontEnd.ifHz };
    return { frontEnd, setup, defaults: { virtual, uhd: await usrpDefaults(home) } };
  },
  'calibration.setFrontEnd': (frontEnd) => {
    checkVirtualIf(frontEnd.ifHz, MIN_SAMPLE_RATE_HZ);
    return updateSettings(home, { frontEnd });
  },
});
