/** One line of the benchmark table. */
export interface Figure {
  what: string;
  value: string;
  target?: string;
  met?: boolean;
}

export interface Section {
  /** Too slow to run unless it is named. */
  onRequest?: boolean;
  /** `values` go into the JSON output. */
  measure(): Promise<{ values: unknown; figures: Figure[] }>;
}

/** Of the whole process, so far. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const shown = (value: number, unit: string): string => `${Number(value.toPrecision(3))}${unit}`;

export const figure = (what: string, value: number, unit: string): Figure => ({
  what,
  value: shown(value, unit),
});

export const atLeast = (what: string, value: number, least: number, unit: string): Figure => ({
  ...figure(what, value, unit),
  target: `≥ ${least}${unit}`,
  met: value >= least,
});

export const atMost = (what: string, value: number, most: number, unit: string): Figure => ({
  ...figure(what, value, unit),
  target: `≤ ${most}${unit}`,
  met: value <= most,
});
