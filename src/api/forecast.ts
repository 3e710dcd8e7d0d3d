// Whether a machine can compute a scenario's paths in real time.

export interface Forecast {
  /** Cores that the paths take, at the heaviest of the moments tried. */
  load: number;
  /** That moment on the scenario's clock, and its paths over all links. */
  timeS: number;
  paths: number;
  threads: number;
  /** The load that those threads can carry beside the rest of the run. */
  capacity: number;
  tooHeavy: boolean;
  /** If too heavy: how many paths of each link would fit, and the largest share of power that is then lost. */
  strongest: { paths: number; lostPowerShare: number } | null;
}

export const MAX_THREADS = 64;

/** Not in dB, where a share of −0.2 dB would read as a small loss. */
export const shareText = (share: number): string => `${Number((100 * share).toPrecision(3))} %`;

export const loadText = ({ load, timeS, paths, capacity }: Forecast): string =>
  `at ${timeS.toFixed(1)} s its ${paths} paths take ${load.toFixed(2)} cores, of the ${capacity.toFixed(2)} that they can have`;

export function heavyText(forecast: Forecast): string {
  const { strongest } = forecast;
  const remedy = strongest
    ? `--strongest-paths ${strongest.paths}, or emulator.strongestPaths, would fit and lose up to ${shareText(strongest.lostPowerShare)} of the power`
    : 'Thin out the scatterers or the vehicles, or use fewer links';
  return `the scenario is too heavy for this machine, and will run late: ${loadText(forecast)}. ${remedy}`;
}
