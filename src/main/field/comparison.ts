import type { Comparison, DriveOptions } from '../../api/compare.ts';
import type { Curve, Plot } from '../../api/plot.ts';
import { PER_WINDOW_FRAMES } from '../../api/records.ts';
import { compareDrives, differenceOf, type Station } from '../../core/analysis/compare/compare.ts';
import { spread } from '../../core/analysis/compare/drive.ts';
import { InputError } from '../../core/input-error.ts';
import { roundTo } from '../../formats/text/number.ts';
import { type DriveFiles, readFieldDrive } from './field-drive.ts';
import { loadSite, readLabDrive } from './lab.ts';

const MAX_POINTS = 1500;

/** Rounded for showing and sending; null for NaN. */
export const shown = (value: number, decimals = 3): number | null =>
  Number.isFinite(value) ? roundTo(value, decimals) : null;

function plotsOf(
  stations: Station[],
  { rssiWindow }: DriveOptions,
  names: Record<'lab' | 'field', string>,
): Plot[] {
  const x = stations.map(({ travelledM }) => roundTo(travelledM, 2));
  const axis = { label: 'Travelled distance', unit: 'm', min: 0, max: x[x.length - 1] || undefined };
  const sides = ['lab', 'field'] as const;
  const levels = sides.map((side): Curve => {
    const at = (sign: number): Curve['y'] =>
      stations.map(({ [side]: { rssiDbm, halfDb } }) => shown(sign ? rssiDbm + sign * halfDb : rssiDbm));
    return { name: names[side], x, y: at(0), low: at(-1), high: at(1) };
  });
  const errors = sides.map((side) => ({
    name: names[side],
    x,
    y: stations.map((one) => shown(100 * one[side].per)),
  }));
  return [
    {
      title: `RSSI over ${rssiWindow} positions, with 95 % intervals`,
      ...{ x: axis, y: { label: 'RSSI', unit: 'dBm' }, curves: levels },
    },
    {
      title: `PER over ${PER_WINDOW_FRAMES} positions`,
      ...{ x: axis, y: { label: 'PER', unit: '%', min: 0, max: 100 }, curves: errors },
    },
  ];
}

/** A run record beside a field drive. */
export async function compareRun(run: string, files: DriveFiles, options: DriveOptions): Promise<Comparison> {
  const site = await loadSite(run, options);
  const lab = await readLabDrive(run, site);
  const field = await readFieldDrive(files, site, options);
  const { stations, distancesM, paired, partners } = compareDrives(lab.frames, field.frames, {
    ...options,
    perWindow: PER_WINDOW_FRAMES,
  });
  if (paired === 0) {
    const reason = `the drive comes no nearer than ${distancesM[0].toFixed(1)} m to the lab's way, and a pair may be ${options.maxPairM} m apart; check the origin and the track`;
    throw new InputError(reason, { file: files.track ?? files.log });
  }
  if (field.facts.lost === null) for (const station of stations) station.field.per = NaN;
  const [level, per] = [differenceOf(stations, 'rssiDbm'), differenceOf(stations, 'per')];

  const warnings = [...lab.warnings, ...field.warnings];
  if (Number.isNaN(level.bias)) warnings.push('there is no place at which both sides have an RSSI');
  if (paired > 3 * partners) {
    const count = (1 + (options.rssiWindow * partners) / paired).toFixed(0);
    warnings.push(`the field's positions are sparser than the lab's: a field mean has about ${count} frames`);
  }
  if (site.route.peerMoves)
    warnings.push(`both ends move, and only the ${site.route.end} end's position is paired`);
  const drawn = spread(stations, MAX_POINTS);
  const label = (name: string, simulated: boolean): string => (simulated ? `${name} (simulated)` : name);
  const names = { lab: label('Lab', lab.facts.simulated), field: label('Field', field.facts.simulated) };
  return {
    ...{ lab: lab.facts, field: field.facts, positions: lab.frames.length, paired },
    medianPairM: roundTo(distancesM[paired >> 1], 3),
    ...{
      biasDb: shown(level.bias),
      rmsDb: shown(level.rms),
      perBias: shown(per.bias, 5),
      perRms: shown(per.rms, 5),
    },
    ...{ warnings, options, plots: plotsOf(drawn, options, names) },
    map: {
      scene: { ...site.scenario.scene, vehicles: [] },
      lab: drawn.map((one) => [...one.at, shown(one.lab.rssiDbm - one.field.rssiDbm)]),
      field: spread(field.frames, MAX_POINTS).map(({ at }) => at),
      peer: site.route.placesAt(site.route.startS).peer,
    },
  };
}
