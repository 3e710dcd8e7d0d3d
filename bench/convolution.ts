import { spawnSync } from 'node:child_process';
import { Channel } from '../src/core/channel.ts';
import { Random } from '../src/core/math/random.ts';
import { scenarioSchema } from '../src/core/scenario/schema.ts';
import { createConvolver } from '../src/core/signal/convolver.ts';
import { hasRelaxedSimd, type Rounding } from '../src/core/signal/simd-convolver.ts';
import { packagePath } from '../src/main/files/package-root.ts';
import { cpuSeconds } from './section.ts';

export interface GnuRadioSpeeds {
  version: string;
  /** `fir_filter_ccc`, with as many taps, all static. */
  firFilterSamplesPerS: number;
  /** `selective_fading_model`, with as many taps and 4 paths of 8 sinusoids. */
  fadingModelSamplesPerS: number;
}

/** Speeds are per second of CPU time. Without GNU Radio its figures are null, and `leftOut` says why. */
export interface ConvolutionBench {
  taps: number;
  dimensions: number;
  samplesPerS: number;
  /** Null where the runtime has no relaxed SIMD. */
  relaxedSamplesPerS: number | null;
  /** With ten times the Doppler shifts. */
  fastFadingSamplesPerS: number;
  gnuRadio: GnuRadioSpeeds | null;
  timesFirFilter: number | null;
  timesFadingModel: number | null;
  leftOut: string | null;
}

const PYTHONS = process.platform === 'win32' ? ['python'] : ['python3', '/usr/bin/python3'];
const GNU_RADIO_ABSENT_STATUS = 3;
const GNU_RADIO_TIMEOUT_MS = 120_000;
const ROUNDS = 3;
const REGIONS_PER_PASS = 16;

/** 1.6 µs and 400 km/h at 5.9 GHz. */
const REFERENCE_PATHS = [
  { delayNs: 0, dopplerHz: 2187 },
  { delayNs: 165, dopplerHz: -830, gainDb: -4 },
  { delayNs: 585, dopplerHz: 1400, gainDb: -10 },
  { delayNs: 1600, dopplerHz: -2187, gainDb: -20 },
];

function channelWith(dopplerScale: number): Channel {
  const paths = REFERENCE_PATHS.map((path) => ({ ...path, dopplerHz: dopplerScale * path.dopplerHz }));
  return new Channel(scenarioSchema.parse({ version: 1, links: [{ channel: { model: 'paths', paths } }] }));
}

/** The best round, as for GNU Radio. Rebuilding the taps from the frames is included. */
function measureConvolver(channel: Channel, seconds: number, rounding?: Rounding): number {
  const { taps, regionSamples, maxDopplerHz, sampleRateHz, errorTargetDb } = channel.design;
  const convolver = createConvolver(
    channel.basis.functions,
    taps,
    maxDopplerHz / sampleRateHz,
    errorTargetDb,
    rounding,
  );
  const frames = Array.from({ length: REGIONS_PER_PASS }, (_, region) => {
    return structuredClone(channel.compute(region));
  });
  const random = new Random('convolution bench');
  const passSamples = REGIONS_PER_PASS * regionSamples;
  const input = { start: 0, pairs: Float32Array.from({ length: 2 * passSamples }, () => random.normal()) };
  const output = { start: 0, pairs: new Float32Array(2 * passSamples) };

  let best = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const startS = cpuSeconds();
    let samples = 0;
    do {
      for (const frame of frames) convolver.apply(frame, input, output);
      samples += passSamples;
    } while (cpuSeconds() - startS < seconds / ROUNDS);
    best = Math.max(best, samples / (cpuSeconds() - startS));
  }
  return best;
}

/** The speeds, or the reason why there are none. */
function measureGnuRadio(taps: number, seconds: number): GnuRadioSpeeds | string {
  const args = [packagePath('bench', 'gnuradio_blocks.py'), String(taps), String(seconds)];
  let reason = 'GNU Radio is not installed';
  for (const python of PYTHONS) {
    const run = spawnSync(python, args, { encoding: 'utf8', timeout: GNU_RADIO_TIMEOUT_MS });
    if (run.pid === 0 || run.status === GNU_RADIO_ABSENT_STATUS) continue;
    // GNU Radio logs to standard output too.
    const report = run.status === 0 && run.stdout.split('\n').find((line) => line.startsWith('{'));
    if (report) return JSON.parse(report) as GnuRadioSpeeds;
    const cause = run.error?.message ?? run.signal ?? run.stderr.trim().split('\n').at(-1);
    reason = `GNU Radio failed under ${python} (${cause})`;
  }
  return reason;
}

/** Time-variant convolution at the reference design, beside GNU Radio. Each is timed for about `seconds`. */
export function benchConvolution(seconds = 1.5): ConvolutionBench {
  const channel = channelWith(1);
  const { taps, dimensions } = channel.design;
  const samplesPerS = measureConvolver(channel, seconds);
  const gnuRadio = measureGnuRadio(taps, seconds);
  const ours = {
    taps,
    dimensions,
    samplesPerS,
    relaxedSamplesPerS: hasRelaxedSimd() ? measureConvolver(channel, seconds, 'fastest') : null,
    fastFadingSamplesPerS: measureConvolver(channelWith(10), seconds),
  };
  if (typeof gnuRadio === 'string') {
    const leftOut = `fir_filter_ccc and selective_fading_model: ${gnuRadio}`;
    return { ...ours, gnuRadio: null, timesFirFilter: null, timesFadingModel: null, leftOut };
  }
  return {
    ...ours,
    gnuRadio,
    timesFirFilter: samplesPerS / gnuRadio.firFilterSamplesPerS,
    timesFadingModel: samplesPerS / gnuRadio.fadingModelSamplesPerS,
    leftOut: null,
  };
}
