/** What a core is built for. */
export interface CoreBuild {
  taps: number;
  dimensions: number;
  /** Clock cycles for each sample. */
  clocks: number;
}

export const USUAL_BUILD: CoreBuild = { taps: 40, dimensions: 8, clocks: 10 };
export const BUILD_RANGES: Record<keyof CoreBuild, [number, number]> = {
  taps: [1, 128],
  dimensions: [2, 16],
  clocks: [1, 32],
};

const MAX_REGION_SAMPLES = 2 ** 13;
const HISTORY_SAMPLES = 2 ** 10;
const SAMPLES_IN_FLIGHT = 32;
export const HEADER_WORDS = 2;
/** From a frame's last word to its being ready for its region. */
const LOADING_CLOCKS = 8;

/** The sizes of one link. */
export interface CoreShape {
  taps: number;
  dimensions: number;
  regionSamples: number;
}

export type LinkSizes = CoreShape & { maxCommonDelaySamples: number };

/** As the core's registers give them. */
export type CoreLimits = LinkSizes & { clocks: number };

export const limitsOf = (build: CoreBuild): CoreLimits => ({
  ...build,
  regionSamples: MAX_REGION_SAMPLES,
  maxCommonDelaySamples: HISTORY_SAMPLES - build.taps - SAMPLES_IN_FLIGHT,
});

export const frameWordsOf = ({ taps, dimensions }: CoreShape): number => HEADER_WORDS + 2 * taps * dimensions;

/** The double buffer takes one word a clock. */
export const loadingClocksOf = (shape: CoreShape): number => frameWordsOf(shape) + LOADING_CLOCKS;

const LIMITED: [keyof LinkSizes, string, string][] = [
  ['taps', 'taps', 'lower emulator.maxDelayNs'],
  ['dimensions', 'basis functions', 'lower regionUs'],
  ['regionSamples', 'samples', 'lower regionUs'],
  ['maxCommonDelaySamples', 'delay samples', 'shorten the link'],
];

/** Why a link does not fit a core, if it does not. A sender shows only 60 characters of a refusal. */
export function misfit(link: LinkSizes, limits: CoreLimits): string | undefined {
  for (const [size, what, remedy] of LIMITED) {
    if (link[size] > limits[size])
      return `${link[size]} ${what} exceed the FPGA's ${limits[size]}; ${remedy}`;
  }
  const least = Math.ceil(loadingClocksOf(link) / limits.clocks);
  return link.regionSamples < least ? `the FPGA needs ${least} samples a region; raise regionUs` : undefined;
}
