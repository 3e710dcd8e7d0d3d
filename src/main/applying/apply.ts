import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { type Design, designGrid } from '../../core/basis/design.ts';
import { Channel } from '../../core/channel.ts';
import { InputError } from '../../core/input-error.ts';
import { dbToAmplitude, dbToPower, powerToDb } from '../../core/math/units.ts';
import { type Scenario, seedSchema } from '../../core/scenario/schema.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { Sc16Encoder } from '../../formats/sc16/sc16.ts';
import { formatSigmfMeta, type SampleFormat } from '../../formats/sigmf/meta.ts';
import { unusedFeedWarnings } from '../feeds/recorded.ts';
import { findLink, type LoadedScenario, loadScenario, located } from '../files/scenarios.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { ChannelFilter } from './channel-filter.ts';
import { statusOf, writeOutput } from './output-file.ts';
import { describeInput, type SampleFile, sampleFileAt, sc16Warnings } from './sample-files.ts';
import { firstNonFinite, SampleReader } from './sample-reader.ts';

export interface ApplyOptions {
  /** A file, or a bundled scenario's name. */
  scenario: string;
  input: string;
  output: string;
  /** Default: by the file's name. */
  inputFormat?: SampleFormat;
  outputFormat?: SampleFormat;
  /** Added to the channel's own, so that a path loss fits the range of sc16. */
  gainDb?: number;
  seed?: number;
  /** A link's id, or the place in the list of one without. Default: the first. */
  link?: string;
  signal?: AbortSignal;
  /** From 0 to 1. A pipe's length is unknown, so it reports only its end. */
  onProgress?: (share: number) => void;
}

export interface ApplyResult {
  sampleRateHz: number;
  latencySamples: number;
  samples: number;
  regions: number;
  maxActivePaths: number;
  maxDroppedPowerShare: number;
  warnings: string[];
}

/** The time that the channel is designed for, the longest input that it holds for, and why. */
interface Coverage {
  durationS: number;
  limitS: number;
  reason: string;
}

/** `inputS` is undefined for a pipe. */
function coverageOf(scenario: Scenario, linkIndex: number, inputS: number | undefined): Coverage {
  const { channel } = scenario.links[linkIndex];
  const { durationS, maxDurationS } = timingOf(scenario);
  if (channel.model === 'geometric') {
    return {
      durationS: Number.isFinite(maxDurationS) ? maxDurationS : (inputS ?? durationS),
      limitS: maxDurationS,
      reason: "for which the antennas' vehicles exist; shorten it or extend their waypoints",
    };
  }
  if (channel.model === 'tracks') {
    return {
      durationS: maxDurationS,
      limitS: maxDurationS,
      reason: 'for which the tracks exist; shorten it',
    };
  }
  return {
    durationS: inputS ?? durationS,
    limitS: channel.model === 'paths' && channel.drift && inputS === undefined ? durationS : Infinity,
    reason: "that the drift is planned for; a pipe's length is unknown, so raise the scenario's durationS",
  };
}

function buildChannel(loaded: LoadedScenario, scenario: Scenario, linkIndex: number): Channel {
  try {
    return new Channel(scenario, linkIndex);
  } catch (error) {
    throw located(loaded, error);
  }
}

async function refuseToReplace(output: string, sources: Record<string, Stats | undefined>): Promise<void> {
  const existing = await statusOf(output);
  if (!existing?.isFile()) return;
  for (const [role, source] of Object.entries(sources)) {
    if (source?.dev !== existing.dev || source.ino !== existing.ino) continue;
    throw new InputError(`this is the ${role} itself; choose another name`, { file: output, key: '--out' });
  }
}

function droppedPowerWarnings(filter: ChannelFilter, design: Design, strongestPaths?: number): string[] {
  const share = filter.maxDroppedPowerShare;
  if (filter.maxDroppedPaths === 0 && share <= dbToPower(design.errorTargetDb)) return [];
  const amount = `${Number((100 * share).toPrecision(3))} % (${powerToDb(share).toFixed(1)} dB)`;
  const windows = `${Math.round(design.maxDelayNs)} ns and ±${Math.round(design.maxDopplerHz)} Hz`;
  const weak = strongestPaths === undefined ? '' : `not among the ${strongestPaths} strongest paths or `;
  return [
    `up to ${amount} of the channel's power was dropped, ${weak}outside the windows of ${windows}; ` +
      'emulator.maxDelayNs and emulator.maxDopplerHz set them',
  ];
}

async function applyFrom(
  reader: SampleReader,
  loaded: LoadedScenario,
  linkIndex: number,
  output: SampleFile,
  { input, gainDb = 0, seed = loaded.scenario.seed, signal, onProgress }: ApplyOptions,
): Promise<ApplyResult> {
  const { totalSamples } = reader;
  const { sampleRateHz } = designGrid(loaded.scenario);
  const inputS = totalSamples === undefined ? undefined : totalSamples / sampleRateHz;
  const { durationS, limitS, reason } = coverageOf(loaded.scenario, linkIndex, inputS);
  const checkLength = (samples: number): void => {
    const most = Math.round(limitS * sampleRateHz);
    if (samples <= most) return;
    const cause = `at ${sampleRateHz / 1e6} MS/s the input outlasts the ${limitS} s ${reason}`;
    throw new InputError(cause, { file: input, key: `sample ${most}` });
  };
  checkLength(totalSamples ?? 0);

  const channel = buildChannel(loaded, { ...loaded.scenario, seed, durationS }, linkIndex);
  const filter = new ChannelFilter(channel);
  const encoder = output.format === 'sc16' ? new Sc16Encoder() : undefined;
  const amplitude = dbToAmplitude(gainDb);
  await writeOutput(output.data, async (write) => {
    for (;;) {
      const count = await reader.read(filter.input);
      signal?.throwIfAborted();
      if (count === 0) return;
      const firstSample = filter.samples;
      checkLength(firstSample + count);
      const pairs = filter.process(count);
      if (gainDb !== 0) for (let i = 0; i < pairs.length; i++) pairs[i] *= amplitude;
      const overflow = firstNonFinite(pairs);
      if (overflow >= 0) {
        const key = `sample ${firstSample + (overflow >> 1)}`;
        throw new InputError('the output overflows float32; scale the input down', { file: input, key });
      }
      await write(encoder?.encode(pairs) ?? pairs);
      if (2 * count < filter.input.length) return;
      if (totalSamples && filter.samples < totalSamples) onProgress?.(filter.samples / totalSamples);
    }
  });
  onProgress?.(1);

  const { samples, regions, maxActivePaths, maxDroppedPowerShare } = filter;
  const { latencySamples, carrierHz } = channel.design;
  if (output.meta) {
    const about = `Through the simulated channel of ${basename(loaded.file)}, link ${linkIndex}, seed ${seed}, with ${gainDb} dB more gain and ${latencySamples} samples of latency`;
    await writeFileAtomically(
      output.meta,
      formatSigmfMeta({ ...output, sampleRateHz, frequenciesHz: [carrierHz] }, about),
    );
  }
  const warnings = [
    ...loaded.warnings,
    ...unusedFeedWarnings(loaded.file),
    ...droppedPowerWarnings(filter, channel.design, loaded.scenario.emulator.strongestPaths),
  ];
  if (encoder) warnings.push(...sc16Warnings(encoder, gainDb));
  return { sampleRateHz, latencySamples, samples, regions, maxActivePaths, maxDroppedPowerShare, warnings };
}

/** Sends a file of I,Q pairs through one link's channel: no noise, and as many samples out as in. */
export async function applyToFile(options: ApplyOptions): Promise<ApplyResult> {
  if (!seedSchema.optional().safeParse(options.seed).success) {
    throw new InputError(`must be a whole number from 0, not ${options.seed}`, { key: '--seed' });
  }
  const loaded = await loadScenario(options.scenario);
  const linkIndex = findLink(loaded, options.link);
  const input = await describeInput(options.input, options.inputFormat, designGrid(loaded.scenario));
  const output = sampleFileAt(options.output, options.outputFormat);
  if (output.meta) checkOutputPath(output.meta, true);
  const reader = await SampleReader.open(input.data, input.format);
  try {
    await refuseToReplace(output.data, { input: reader.status, scenario: await statusOf(loaded.file) });
    const result = await applyFrom(reader, loaded, linkIndex, output, options);
    return { ...result, warnings: [...input.warnings, ...result.warnings] };
  } finally {
    await reader.close();
  }
}
