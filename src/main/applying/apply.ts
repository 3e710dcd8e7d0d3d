import type { Stats } from 'node:fs';
import { type Design, designGrid } from '../../core/basis/design.ts';
import { Channel } from '../../core/channel.ts';
import { InputError } from '../../core/input-error.ts';
import { dbToPower, powerToDb } from '../../core/math/units.ts';
import { linkName } from '../../core/scenario/check.ts';
import { ScenarioProblem } from '../../core/scenario/problem.ts';
import { type Scenario, seedSchema } from '../../core/scenario/schema.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { locateProblem } from '../../formats/scenario/read.ts';
import { listOf, quote } from '../../formats/text/wording.ts';
import { type LoadedScenario, loadScenario } from '../files/scenarios.ts';
import { ChannelFilter } from './channel-filter.ts';
import { statusOf, writeOutput } from './output-file.ts';
import { firstNonFinite, SampleReader } from './sample-reader.ts';

export interface ApplyOptions {
  /** A file, or a bundled scenario's name. */
  scenario: string;
  input: string;
  output: string;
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

function findLink({ scenario, file }: LoadedScenario, name: string | undefined): number {
  if (name === undefined) return 0;
  const names = scenario.links.map(linkName);
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError(`there is no link ${quote(name)} (links: ${listOf(names.map(quote))})`, {
    file,
    key: '--link',
  });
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

function buildChannel({ text, file }: LoadedScenario, scenario: Scenario, linkIndex: number): Channel {
  try {
    return new Channel(scenario, linkIndex);
  } catch (error) {
    throw error instanceof ScenarioProblem ? locateProblem(text, file, error) : error;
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

function droppedPowerWarnings(filter: ChannelFilter, design: Design): string[] {
  const share = filter.maxDroppedPowerShare;
  if (filter.maxDroppedPaths === 0 && share <= dbToPower(design.errorTargetDb)) return [];
  const amount = `${Number((100 * share).toPrecision(3))} % (${powerToDb(share).toFixed(1)} dB)`;
  const windows = `${Math.round(design.maxDelayNs)} ns and ±${Math.round(design.maxDopplerHz)} Hz`;
  return [
    `up to ${amount} of the channel's power was dropped, outside the windows of ${windows}; ` +
      'emulator.maxDelayNs and emulator.maxDopplerHz set them',
  ];
}

async function applyFrom(
  reader: SampleReader,
  loaded: LoadedScenario,
  linkIndex: number,
  { input, output, seed = loaded.scenario.seed, signal, onProgress }: ApplyOptions,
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
  await writeOutput(output, async (write) => {
    for (;;) {
      const count = await reader.read(filter.input);
      signal?.throwIfAborted();
      if (count === 0) return;
      const firstSample = filter.samples;
      checkLength(firstSample + count);
      const pairs = filter.process(count);
      const overflow = firstNonFinite(pairs);
      if (overflow >= 0) {
        const key = `sample ${firstSample + (overflow >> 1)}`;
        throw new InputError('the output overflows float32; scale the input down', { file: input, key });
      }
      await write(pairs);
      if (2 * count < filter.input.length) return;
      if (totalSamples && filter.samples < totalSamples) onProgress?.(filter.samples / totalSamples);
    }
  });
  onProgress?.(1);

  const { samples, regions, maxActivePaths, maxDroppedPowerShare } = filter;
  const { latencySamples } = channel.design;
  const warnings = [...loaded.warnings, ...droppedPowerWarnings(filter, channel.design)];
  return { sampleRateHz, latencySamples, samples, regions, maxActivePaths, maxDroppedPowerShare, warnings };
}

/** Sends a file of float32 I,Q pairs through one link's channel: no noise, and as many samples out as in. */
export async function applyToFile(options: ApplyOptions): Promise<ApplyResult> {
  if (!seedSchema.optional().safeParse(options.seed).success) {
    throw new InputError(`must be a whole number from 0, not ${options.seed}`, { key: '--seed' });
  }
  const loaded = await loadScenario(options.scenario);
  const linkIndex = findLink(loaded, options.link);
  const reader = await SampleReader.open(options.input);
  try {
    await refuseToReplace(options.output, { input: reader.status, scenario: await statusOf(loaded.file) });
    return await applyFrom(reader, loaded, linkIndex, options);
  } finally {
    await reader.close();
  }
}
