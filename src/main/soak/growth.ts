import { roundTo } from '../../formats/text/number.ts';
import { type Check, judged, skipped } from './check.ts';

/** Code is compiled, and caches and windows fill, in this share of a run. */
const WARM_UP_SHARE = 0.25;
/** In a shorter run the warm-up has not ended by then. */
export const MIN_JUDGED_S = 180;
const MIN_READINGS = 6;

/** Something that must not grow with time. */
export interface Gauge {
  name: string;
  unit: 'MB' | '';
  /** The most that it may grow after the warm-up. */
  limit: number;
  /** [emulated seconds, value] */
  readings: [number, number][];
}

/** The lower quartile. Garbage and work in progress only ever add to a reading. */
function levelOf(readings: Gauge['readings']): number {
  const values = readings.map(([, value]) => value).sort((a, b) => a - b);
  return values[Math.floor((values.length - 1) / 4)];
}

/** Compares the first and the last third of the readings after the warm-up. */
export function growthCheck({ name, unit, limit, readings }: Gauge, durationS: number): Check {
  const show = (value: number): string => (unit ? `${value.toFixed(1)} ${unit}` : String(value));
  const warm = readings.filter(([atS]) => atS >= WARM_UP_SHARE * durationS);
  if (durationS < MIN_JUDGED_S || warm.length < MIN_READINGS) {
    return skipped(name, `${show(readings[readings.length - 1][1])}; the run is too short to tell growth`);
  }
  const third = Math.round(warm.length / 3);
  const [early, late] = [levelOf(warm.slice(0, third)), levelOf(warm.slice(-third))];
  return judged(
    name,
    late - early <= limit,
    `from ${show(early)} to ${show(late)} (may grow by ${show(limit)})`,
  );
}

/** Gauges by name, made at their first reading. */
export class Gauges {
  private readonly all = new Map<string, Gauge>();

  get list(): Gauge[] {
    return [...this.all.values()];
  }

  count(name: string, limit: number, atS: number, value: number, unit: Gauge['unit'] = ''): void {
    const gauge = this.all.get(name) ?? { name, unit, limit, readings: [] };
    gauge.readings.push([roundTo(atS, 1), roundTo(value, 2)]);
    this.all.set(name, gauge);
  }

  weigh(name: string, limitMb: number, atS: number, bytes: number): void {
    this.count(name, limitMb, atS, bytes / 1e6, 'MB');
  }
}
