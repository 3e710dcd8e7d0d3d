import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import type { CalibrationSetup, MeterChoice, PointResult } from '../../api/calibration.ts';
import {
  type Corrections,
  GOAL_DBC,
  isOffset,
  LINE_NAMES,
  linesOf,
  NO_CORRECTIONS,
  type PerLine,
} from '../../core/calibration/corrections.ts';
import type { LinePlan } from '../../core/calibration/line-plan.ts';
import { asRegisters } from '../../core/front-end/front-end.ts';
import { impairmentsOf, residualsDbc } from '../../core/front-end/impairments.ts';
import { InputError } from '../../core/input-error.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import { countOf, quote } from '../../formats/text/wording.ts';
import { CAL_LINES, calFileName } from '../../formats/uhd-cal/iq-cal.ts';
import { Equipment, usrpDefaults } from '../calibrating/equipment.ts';
import { profilePath } from '../calibrating/profile-store.ts';
import { DEFAULT_SETUP } from '../calibrating/settings.ts';
import { carriersOf, sweep } from '../calibrating/sweep.ts';
import { importUhdTable, readUhdTable, requireProfile, uhdFileOf } from '../calibrating/uhd-files.ts';
import { homeFolder } from '../files/home.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import type { TypedLevels } from '../meters/typed-meter.ts';
import { parseRadio } from '../radios/address.ts';
import type { CalibrateFlags } from './calibrate.ts';
import { interruption } from './interrupt.ts';
import { printResult, Progress, table } from './output.ts';
import { usableHome } from './serve.ts';

function meterOf(text: string): MeterChoice {
  if (text === 'receiver' || text === 'cable')
    return { kind: 'receiver', route: text === 'cable' ? 'ports' : 'internal' };
  if (text === 'typed') return { kind: 'typed' };
  if (/^scpi:\/\//i.test(text)) return { kind: 'scpi', address: text };
  throw new InputError(`${quote(text)} is none of receiver, cable, scpi://HOST[:PORT] and typed`, {
    key: '--meter',
  });
}

async function setupOf(flags: CalibrateFlags, home: string): Promise<CalibrationSetup> {
  const address = parseRadio(flags.radio, '--radio');
  if (address.kind !== 'virtual' && address.kind !== 'uhd') {
    throw new InputError('only the virtual radio and a USRP have a front end to calibrate', {
      key: '--radio',
    });
  }
  if (address.kind === 'uhd' && flags.seed !== undefined) {
    throw new InputError('only the virtual radio has a seed', { key: '--seed' });
  }
  const defaults = address.kind === 'uhd' ? await usrpDefaults(home) : DEFAULT_SETUP;
  return {
    radio: address.kind === 'uhd' ? address : { ...address, seed: flags.seed ?? DEFAULT_SETUP.radio.seed },
    ...{ meter: meterOf(flags.meter), carrierHz: flags.carrier, ifHz: flags.if ?? defaults.ifHz },
    ...{ txGainDb: flags.txGain ?? defaults.txGainDb, rxGainDb: flags.rxGain ?? defaults.rxGainDb },
  };
}

/** Asks on the terminal for each level of a plan. */
function terminalDesk(signal: AbortSignal): { ask(plan: LinePlan): Promise<TypedLevels>; close(): void } {
  const terminal = createInterface({ input: process.stdin, signal });
  const answers = terminal[Symbol.asyncIterator]();
  const levelAt = async (name: string, hz: number): Promise<number> => {
    for (;;) {
      process.stderr.write(`Level of the ${name} at ${hz / 1e6} MHz, in dBm: `);
      const { done, value } = await answers.next();
      if (done) throw new Error('the input ended before the calibration');
      const level = parseDecimal(
        value
          .replace('−', '-')
          .replace(',', '.')
          .replace(/dbm\s*$/i, ''),
      );
      if (level !== undefined) return level;
    }
  };
  return {
    close: () => terminal.close(),
    async ask({ toneHz, linesHz }) {
      const levels: TypedLevels = { tone: await levelAt('tone', toneHz) };
      for (const [line, hz] of linesOf(linesHz)) {
        do levels[line] = await levelAt(LINE_NAMES[line], hz);
        while (levels[line] > levels.tone);
      }
      return levels;
    },
  };
}

type Levels = Pick<PointResult, 'before' | 'after'>;

/** The worst of both sides and all frequencies. */
function worstOf(points: Levels[]): Record<'loLeakageDbc' | 'imageDbc', Record<keyof Levels, number>> {
  const worst = (when: keyof Levels, offsets: boolean): number =>
    Math.max(
      ...points.flatMap((point) =>
        linesOf(point[when]).flatMap(([line, dbc]) => (isOffset(line) === offsets ? [dbc] : [])),
      ),
    );
  return {
    loLeakageDbc: { before: worst('before', true), after: worst('after', true) },
    imageDbc: { before: worst('before', false), after: worst('after', false) },
  };
}

/** Only the virtual radio's impairments are known. They are taken at a run's tuning. */
function truthOf(
  seed: number,
  setup: CalibrationSetup,
  point: PointResult & { corrections: Corrections },
): Levels {
  const loHz = point.carrierHz + setup.ifHz;
  const impairments = impairmentsOf(seed, { ...setup, txLoHz: loHz, rxLoHz: loHz });
  const left = (corrections: Corrections): PerLine<number> =>
    Object.fromEntries(
      linesOf(residualsDbc(impairments, asRegisters(corrections))).filter(([line]) => line in point.after),
    );
  return { before: left(NO_CORRECTIONS), after: left(point.corrections) };
}

async function exportUhd(
  home: string,
  serial: string,
  folder: string,
  overwrite: boolean,
): Promise<string[]> {
  const profile = await requireProfile(home, serial);
  const files = CAL_LINES.filter((line) => profile.tables[line].length > 0).map((line) =>
    uhdFileOf(profile, line),
  );
  for (const { name } of files) checkOutputPath(join(folder, name), overwrite);
  for (const { name, bytes } of files) await writeFileAtomically(join(folder, name), bytes, { overwrite });
  return files.map(({ name }) => join(folder, name));
}

async function importUhd(home: string, files: string[], command: Command): Promise<void> {
  const tables = [];
  for (const file of files) tables.push(await readUhdTable(file));
  for (const one of tables) await importUhdTable(home, one);
  const imported = tables.map(({ serial, line, rows }) => ({ serial, line, rows: rows.length }));
  printResult(command, { imported }, () =>
    table(imported.map(({ serial, line, rows }) => [serial, LINE_NAMES[line], countOf(rows, 'point')])),
  );
}

function describe(points: PointResult[]): string {
  const dbc = (level = NaN): string => `${level.toFixed(1)} dBc`;
  const rows = points.flatMap(({ carrierHz, before, after }) =>
    linesOf(after).map(([line, level]) => [
      `${carrierHz / 1e6} MHz`,
      LINE_NAMES[line],
      dbc(before[line]),
      dbc(level),
    ]),
  );
  return table([['Carrier', 'Line', 'Before', 'After'], ...rows]);
}

async function measure(home: string, flags: CalibrateFlags, command: Command): Promise<void> {
  const setup = await setupOf(flags, home);
  const carriersHz = flags.sweep ? carriersOf(flags.sweep) : [flags.carrier];
  const { save, exportUhd: folder, force = false } = flags;
  const signal = interruption();
  const progress = new Progress();
  const desk = setup.meter.kind === 'typed' ? terminalDesk(signal) : undefined;
  let equipment: Equipment | undefined;
  let measured;
  try {
    equipment = await Equipment.open(home, setup, desk?.ask);
    const { serial } = equipment.target.identity;
    if (folder) for (const line of CAL_LINES) checkOutputPath(join(folder, calFileName(line, serial)), force);
    let carrierHz = 0;
    measured = await sweep(equipment, carriersHz, {
      ...{ home, save, signal, mode: flags.feedThrough ? 'feed-through' : 'tone' },
      onTuned: (_, i) => (carrierHz = carriersHz[i]),
      onReading: (_, count) => desk || progress.update(() => `${carrierHz / 1e6} MHz, reading ${count}`),
    });
  } finally {
    progress.clear();
    desk?.close();
    await equipment?.close();
  }
  const { radio } = setup;
  const { serial, name, simulated } = equipment.target.identity;
  const points = measured.map((point) => ({
    ...point,
    truth: radio.kind === 'virtual' ? truthOf(radio.seed, setup, point) : undefined,
  }));
  const worst = worstOf(points);
  const leftDbc = Math.max(worst.loLeakageDbc.after, worst.imageDbc.after);
  const warnings =
    leftDbc > GOAL_DBC
      ? [`a line still reads ${leftDbc.toFixed(1)} dBc; the meter's noise may hide the rest`]
      : [];
  progress.warn(warnings);
  const readings = points.reduce((sum, point) => sum + point.readings, 0);
  const profile = save ? profilePath(home, serial) : null;
  const exported = folder ? await exportUhd(home, serial, folder, force) : [];
  const result = {
    serial,
    simulated,
    meter: equipment.meter.name,
    readings,
    ...worst,
    points,
    profile,
    exported,
    warnings,
  };
  const facts = [
    ['Radio', `${name}, serial ${serial}${simulated ? ' (simulated)' : ''}`],
    ['Readings', `${readings}, from ${result.meter}`],
    ['Profile', profile ?? 'not saved'],
    ...exported.map((file) => ['For UHD', file]),
  ];
  printResult(command, result, () => `${table(facts)}\n\n${describe(points)}`);
}

export async function runCalibrate(flags: CalibrateFlags, command: Command): Promise<void> {
  const { serial, exportUhd: folder, save, force = false } = flags;
  if (folder && !save)
    throw new InputError('it exports the saved profile, so drop --no-save', { key: '--export-uhd' });
  if (serial !== undefined && !folder) throw new InputError('it needs --export-uhd', { key: '--serial' });
  const home = save ? usableHome(flags.home) : homeFolder(flags.home);
  if (flags.importUhd) return importUhd(home, flags.importUhd, command);
  if (serial === undefined || !folder) return measure(home, flags, command);
  const exported = await exportUhd(home, serial, folder, force);
  printResult(command, { exported }, () => table(exported.map((file) => [file])));
}
