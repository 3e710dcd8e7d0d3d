import type { Heatmap } from '../../api/heatmap.ts';
import type { Curve, Plot } from '../../api/plot.ts';
import type { Validation } from '../../api/validate.ts';
import type { Design } from '../../core/basis/design.ts';
import { powerToDb } from '../../core/math/units.ts';
import type { Comparison, Side, Spreads, StretchStatistics } from '../../core/sounding/comparison.ts';
import type { PlacementBand } from '../../core/sounding/placements.ts';
import type { Dimension, Profiles } from '../../core/sounding/scattering.ts';
import { overallPeak, peakOf } from '../../core/sounding/statistics.ts';
import { roundTo } from '../../formats/text/number.ts';
import { errorDb, errorsOf, finite, profilesOf } from './verdict.ts';

const MAX = { columns: 240, rows: 256 };
const MARGIN_BINS = 8;
const LEVEL = { label: 'Power', unit: 'dB', min: -60, max: 0 };
const DIFFERENCE = { label: 'Difference', unit: 'dB', min: -90, max: 0 };
const TIME = { label: 'Time', unit: 's' };

/** Powers relative to their peak, as columns of rows. */
type Cells = number[][];

/** Bins from `first` to `last`, taken `step` at a time. */
interface Range {
  first: number;
  count: number;
  step: number;
  axis: Heatmap['x'];
}

function rangeOf(
  label: string,
  unit: string,
  { bins, binWidth }: Dimension,
  from: number,
  to: number,
  wraps: boolean,
): Range {
  const reach = wraps ? bins / 2 : Infinity;
  const first = Math.max(-reach, Math.floor(from / binWidth) - MARGIN_BINS);
  const last = Math.min(reach - 1, Math.ceil(to / binWidth) + MARGIN_BINS);
  const step = Math.ceil((last - first + 1) / MAX.rows);
  const count = Math.ceil((last - first + 1) / step);
  const axis = { label, unit, min: (first - 0.5) * binWidth, max: (first + count * step - 0.5) * binWidth };
  return { first, count, step, axis };
}

/** The largest value of each step, so that no line is lost in a smaller picture. */
const sampled = ({ first, count, step }: Omit<Range, 'axis'>, at: (bin: number) => number): number[] =>
  Array.from({ length: count }, (_, row) => {
    let most = 0;
    for (let i = 0; i < step; i++) most = Math.max(most, at(first + row * step + i));
    return most;
  });

function rowOfMaps(
  title: string,
  x: Heatmap['x'],
  y: Heatmap['y'],
  [a, b]: Cells[],
): Validation['figures']['rows'][number] {
  const difference = a.map((column, i) => column.map((value, row) => Math.abs(value - b[i][row])));
  const map = (name: string, cells: Cells, level: Heatmap['level']): Heatmap => ({
    ...{ title: `${title}, ${name}`, x, y, level },
    columns: cells.map((column) => column.map((power) => finite(roundTo(powerToDb(power), 1)))),
  });
  return {
    title,
    maps: [map('intended', a, LEVEL), map('measured', b, LEVEL), map('difference', difference, DIFFERENCE)],
  };
}

function mapRows(comparison: Comparison, design: Design): Validation['figures']['rows'] {
  const { stretches, estimator, grid, intended, measured } = comparison;
  const { delay, doppler } = estimator;
  const bases = stretches.map(({ baseDelayNs }) => baseDelayNs);
  const delays = rangeOf(
    'Delay',
    'ns',
    delay,
    Math.min(...bases),
    Math.max(...bases) + design.maxDelayNs,
    false,
  );
  const dopplers = rangeOf('Doppler shift', 'Hz', doppler, -design.maxDopplerHz, design.maxDopplerHz, true);
  const step = Math.ceil(stretches.length / MAX.columns);
  const count = Math.ceil(stretches.length / step);
  const time = {
    ...TIME,
    min: 0,
    max: (count * step * grid.stretchSnapshots * grid.snapshotSamples) / grid.sampleRateHz,
  };

  const overTime =
    (kind: keyof Profiles, range: Range) =>
    (side: Side): Cells => {
      const profiles = profilesOf(side, kind);
      const peak = overallPeak(profiles);
      return Array.from({ length: count }, (_, column) => {
        const [profile, baseBin] = [profiles[column * step], bases[column * step] / delay.binWidth];
        // Delays a whole period apart share a bin, which is shown only where the paths are.
        const isShown = (bin: number): boolean =>
          kind === 'doppler' || (bin >= baseBin - delay.bins / 8 && bin < baseBin + (7 * delay.bins) / 8);
        return sampled(range, (bin) => (isShown(bin) ? profile[bin & (profile.length - 1)] / peak : 0));
      });
    };

  const { baseDelayNs, timeS } = stretches[comparison.strongestStretch];
  const near = rangeOf('Delay', 'ns', delay, baseDelayNs, baseDelayNs + design.maxDelayNs, false);
  const scattering = ({ strongest }: Side): Cells => {
    const peak = peakOf(strongest) || 1;
    return Array.from({ length: near.count }, (_, column) => {
      const row = ((near.first + column * near.step) & (delay.bins - 1)) * doppler.bins;
      return sampled(dopplers, (bin) => strongest[row + (bin & (doppler.bins - 1))] / peak);
    });
  };
  const sides = [intended, measured];
  return [
    rowOfMaps('Delay profile', time, delays.axis, sides.map(overTime('delay', delays))),
    rowOfMaps('Doppler spectrum', time, dopplers.axis, sides.map(overTime('doppler', dopplers))),
    rowOfMaps(
      `Scattering function at ${timeS.toFixed(2)} s`,
      near.axis,
      dopplers.axis,
      sides.map(scattering),
    ),
  ];
}

function plotsOf(comparison: Comparison, design: Design, band: PlacementBand | undefined): Plot[] {
  const x = comparison.stretches.map(({ timeS }) => timeS);
  const both = (value: (stretch: StretchStatistics) => number): Curve[] => [
    { name: 'Intended', x, y: comparison.intended.stretches.map(value).map(finite), color: 0 },
    {
      name: 'Measured',
      x,
      y: comparison.measured.stretches.map(value).map(finite),
      color: 1,
      style: 'dashed',
    },
  ];
  const spread = (label: string, unit: string, key: keyof Spreads): Plot => {
    const curves = both(({ spreads }) => spreads[key]);
    if (band) {
      const [low, high] = [band.low, band.high].map((edge) => edge.map((spreads) => finite(spreads[key])));
      const name = `99 % of ${band.placements} placements`;
      curves.push({ name, x: band.timesS, y: low.map(() => null), low, high, color: 'neutral' });
    }
    return { title: `${label}, with the estimator's own width`, x: TIME, y: { label, unit, min: 0 }, curves };
  };
  const errors = errorsOf(comparison);
  const curve = (name: string, values: number[]): Curve => ({ name, x, y: values.map(errorDb).map(finite) });
  const ends = [x[0], x[x.length - 1]];
  const target: Curve = {
    name: 'NMSE target',
    x: ends,
    y: ends.map(() => design.errorTargetDb),
    style: 'dashed',
    color: 'neutral',
  };
  return [
    {
      ...{ title: 'Errors', x: TIME, y: { label: 'Error', unit: 'dB' } },
      curves: [
        curve('NMSE', errors.nmse),
        curve('Delay profile', errors.delay),
        curve('Doppler spectrum', errors.doppler),
        target,
      ],
    },
    {
      title: 'K-factor',
      x: TIME,
      y: { label: 'K-factor', unit: 'dB' },
      curves: both(({ kFactorDb }) => kFactorDb),
    },
    spread('RMS delay spread', 'ns', 'delayNs'),
    spread('RMS Doppler spread', 'Hz', 'dopplerHz'),
  ];
}

export function figuresOf(
  comparison: Comparison,
  design: Design,
  band?: PlacementBand,
): Validation['figures'] {
  return { rows: mapRows(comparison, design), plots: plotsOf(comparison, design, band) };
}
