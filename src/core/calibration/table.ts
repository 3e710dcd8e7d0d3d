import type { Correction } from './corrections.ts';

/** A correction as it was found at one frequency and gain. */
export interface TableRow extends Correction {
  loHz: number;
  /** Null for a row from UHD's files, which do not record it. */
  gainDb: number | null;
  measuredAt: string;
  beforeDbc?: number;
  afterDbc?: number;
}

/** A row says little about an LO that is further away than this. */
export const NEAR_HZ = 25e6;
/** Rows closer than this are measurements of the same point. */
const SAME_HZ = 1e3;

export interface LookUp {
  value: Correction;
  /** The rows that have a share in it. */
  rows: TableRow[];
}

/** Linear between the two neighbours of `x`, and held at the ends, as UHD does it. */
function interpolate(points: (LookUp & { x: number })[], x: number): LookUp {
  const sorted = [...points].sort((a, b) => a.x - b.x);
  const high = sorted.find((point) => point.x >= x) ?? sorted[sorted.length - 1];
  const low = sorted[sorted.indexOf(high) - 1];
  if (!low || high.x <= x) return { value: high.value, rows: high.rows };
  const share = (x - low.x) / (high.x - low.x);
  const mix = (part: keyof Correction): number =>
    low.value[part] + share * (high.value[part] - low.value[part]);
  return { value: { re: mix('re'), im: mix('im') }, rows: [...low.rows, ...high.rows] };
}

export const distanceHz = (rows: readonly TableRow[], loHz: number): number =>
  rows.reduce((least, row) => Math.min(least, Math.abs(row.loHz - loHz)), Infinity);

/**
 * Interpolates over frequency at each gain, then over gain. Only gains that were measured near `loHz`,
 * or else nearest to it, take part; rows of unknown gain stand in where there is none.
 */
export function lookUp(table: readonly TableRow[], loHz: number, gainDb: number): LookUp | undefined {
  const reachHz = Math.max(NEAR_HZ, distanceHz(table, loHz));
  const near = new Set(table.filter((row) => Math.abs(row.loHz - loHz) <= reachHz).map((row) => row.gainDb));
  if (near.size === 0) return undefined;
  if (near.size > 1) near.delete(null);
  const atGains = [...near].map((gain) => {
    const points = table
      .filter((row) => row.gainDb === gain)
      .map((row) => ({ x: row.loHz, value: { re: row.re, im: row.im }, rows: [row] }));
    return { ...interpolate(points, loHz), x: gain ?? gainDb };
  });
  return interpolate(atGains, gainDb);
}

/** New rows replace those of the same frequency and gain. */
export function mergeRows(table: readonly TableRow[], added: readonly TableRow[]): TableRow[] {
  const byPoint = new Map<string, TableRow>();
  for (const row of [...table, ...added]) byPoint.set(`${Math.round(row.loHz / SAME_HZ)} ${row.gainDb}`, row);
  return [...byPoint.values()].sort((a, b) => a.loHz - b.loHz || (a.gainDb ?? 0) - (b.gainDb ?? 0));
}
