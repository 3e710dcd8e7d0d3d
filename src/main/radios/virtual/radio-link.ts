import { MAX_REGION_SAMPLES, MAX_TAPS } from '../../../core/basis/design.ts';
import { MAX_DIMENSIONS } from '../../../core/basis/time-basis.ts';
import { Random } from '../../../core/math/random.ts';
import { createConvolver } from '../../../core/signal/convolver.ts';
import { addThermalNoise } from '../../../core/signal/noise.ts';
import type { Convolver } from '../../../core/signal/reference-convolver.ts';
import { basisFromWords } from '../../../formats/stream/fixed-point.ts';
import { fragmentsOf, frameBytesOf } from '../../../formats/stream/frame-codec.ts';
import type { Setup } from '../../../formats/stream/messages.ts';
import type { Exchange } from '../sample-port.ts';
import { Playout } from './playout.ts';
import { bytesOf } from '../../../formats/bytes.ts';

export const MAX_LINKS = 16;
const MAX_BUFFER = { bytes: 32 * 2 ** 20, regions: 65_536 };

const RANGES: Partial<Record<keyof Setup, [number, number]>> = {
  regionSamples: [32, MAX_REGION_SAMPLES],
  sampleRateHz: [1, 1e10],
  maxDopplerHz: [0, 1e9],
  errorTargetDb: [-200, 0],
  bufferRegions: [1, Infinity],
  taps: [1, MAX_TAPS],
  dimensions: [1, MAX_DIMENSIONS],
  linkCount: [1, MAX_LINKS],
  clockMode: [0, 2],
};

/** Why this radio cannot run a setup, if it cannot. */
export function setupProblem(setup: Setup): string | undefined {
  for (const [name, [low, high]] of Object.entries(RANGES)) {
    const value = setup[name as keyof Setup];
    if (!(value >= low && value <= high)) return `${name} must be from ${low} to ${high}`;
  }
  return [16, 32].includes(setup.coefficientBits) ? undefined : 'coefficientBits must be 16 or 32';
}

/** One link of the virtual radio: its basis, its frames and its signal path. */
export class RadioLink {
  readonly setup: Setup;
  readonly playout: Playout;
  basisWords = 0;
  protected readonly words: Int32Array;
  private convolver: Convolver | undefined;
  private output = new Float32Array(0);

  /** `socketDatagrams` fit in the socket that all links share. */
  constructor(asked: Setup, socketDatagrams: number) {
    const fitting = Math.floor(MAX_BUFFER.bytes / frameBytesOf(asked));
    this.setup = { ...asked, bufferRegions: Math.min(asked.bufferRegions, fitting, MAX_BUFFER.regions) };
    const windowRegions = Math.floor(socketDatagrams / asked.linkCount / fragmentsOf(asked));
    this.playout = new Playout(this.setup, Math.max(2, windowRegions));
    this.words = new Int32Array(asked.regionSamples * asked.dimensions);
  }

  get hasBasis(): boolean {
    return this.convolver !== undefined;
  }

  /** Takes only the words that follow those it has. */
  acceptBasis(firstWord: number, payload: Uint8Array): void {
    const { words, setup } = this;
    const count = payload.length / 4;
    if (firstWord < this.basisWords) return;
    if (firstWord > this.basisWords || count < 1 || count % 1 !== 0 || firstWord + count > words.length) {
      this.playout.faults.rejected++;
      return;
    }
    bytesOf(words).set(payload, 4 * firstWord);
    this.basisWords += count;
    if (this.basisWords < words.length) return;
    const basis = basisFromWords(words, setup.dimensions);
    const maxDoppler = setup.maxDopplerHz / setup.sampleRateHz;
    this.convolver = createConvolver(basis, setup.taps, maxDoppler, setup.errorTargetDb);
  }

  /** For output in regions that are played and not yet released. */
  process({
    link,
    input,
    outputStart,
    outputSamples,
    noiseFigureDb,
    seed,
  }: Exchange): Float32Array | Promise<Float32Array> {
    const { regionSamples, sampleRateHz } = this.setup;
    const { buffer } = this.playout;
    const firstRegion = this.firstRegionOf(outputStart);
    if (this.output.length < 2 * outputSamples) this.output = new Float32Array(2 * outputSamples);
    const output = { start: outputStart, pairs: this.output.subarray(0, 2 * outputSamples) };
    for (let region = firstRegion; region * regionSamples < outputStart + outputSamples; region++) {
      this.convolver?.apply(buffer.frameOf(region), input, output);
    }
    addThermalNoise(output.pairs, sampleRateHz, noiseFigureDb, new Random(seed, 'noise', link, outputStart));
    return output.pairs;
  }

  protected firstRegionOf(outputStart: number): number {
    const region = Math.floor(outputStart / this.setup.regionSamples);
    if (this.hasBasis && region >= this.playout.buffer.releasedRegions) return region;
    throw new RangeError(`the frame of region ${region} is no longer held`);
  }
}

/** How a virtual radio convolves. */
export interface LinkKind {
  problemWith(setup: Setup): string | undefined;
  make(setup: Setup, socketDatagrams: number, link: number): RadioLink;
}

export const FLOATING_POINT: LinkKind = {
  problemWith: setupProblem,
  make: (setup, socketDatagrams) => new RadioLink(setup, socketDatagrams),
};
