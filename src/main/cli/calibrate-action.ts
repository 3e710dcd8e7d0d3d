import { join } from 'node:path';
import type { Command } from 'commander';
import type { CalibrationSetup, MeterChoice } from '../../api/calibration.ts';
import { GOAL_DBC } from '../../core/calibration/corrections.ts';
import { InputError } from '../../core/input-error.ts';
import { quote } from '../../formats/text/wording.ts';
import { CAL_LINES, calFileName } from '../../formats/uhd-cal/iq-cal.ts';
import { Equipment, usrpDefaults } from '../calibrating/equipment.ts';
import { profilePath } from '../calibrating/profile-store.ts';
import { DEFAULT_SETUP } from '../calibrating/settings.ts';
import { carriersOf, sweep } from '../calibrating/sweep.ts';
import { homeFolder } from '../files/home.ts';
import { checkOutputPath } from '../files/write.ts';
import { parseRadio } from '../radios/address.ts';
import { levelsTable, truthOf, worstOf } from './calibrate-result.ts';
import { terminalDesk } from './calibrate-typed.ts';
import { exportUhd, importUhd } from './calibrate-uhd.ts';
import type { CalibrateFlags } from './calibrate.ts';
import { usableHome } from './home-flag.ts';
import { interruption } from './interrupt.ts';
import { printResult, Progress, table } from './output.ts';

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
  printResult(command, result, () => `${table(facts)}\n\n${levelsTable(points)}`);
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
