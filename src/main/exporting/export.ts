import { setImmediate as nextTurn } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import type { ExportFormat, ExportOptions } from '../../api/validate.ts';
import { Channel } from '../../core/channel.ts';
import { InputError } from '../../core/input-error.ts';
import { powerToDb, toDegrees } from '../../core/math/units.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { writeMat } from '../../formats/mat/write.ts';
import type { NamedArray } from '../../formats/npy/array.ts';
import { writeNpz } from '../../formats/npy/write.ts';
import { PATH_LIST_HEADER } from '../../formats/path-list/read.ts';
import { quantiseFrame } from '../../formats/stream/fixed-point.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import { type Subject, type Watcher, withSubject } from '../validating/selection.ts';

const EXPORT_VERSION = 1;
const USUAL_INTERVAL_MS = 10;
/** Paths and taps of all snapshots together. */
const MAX_VALUES = 5e6;
const SNAPSHOTS_PER_TURN = 64;

export interface Exported {
  bytes: Uint8Array;
  name: string;
  snapshots: number;
  paths: number;
  taps: number;
  warnings: string[];
}

/** The paths are one long list, since their number changes from snapshot to snapshot. */
class Recording {
  readonly timesS: number[] = [];
  readonly firstTapsS: number[] = [];
  readonly responses: number[] = [];
  readonly counts: number[] = [];
  readonly ids: number[] = [];
  readonly delaysS: number[] = [];
  readonly dopplersHz: number[] = [];
  readonly gains: number[] = [];

  constructor(
    readonly channel: Channel,
    private readonly startS: number,
  ) {}

  take(sample: number): void {
    const { design, basis, model } = this.channel;
    const { regionSamples, sampleRateHz, dimensions } = design;
    const frame = this.channel.compute(Math.floor(sample / regionSamples));
    quantiseFrame(frame, design.coefficientBits);
    for (let i = 0; i < 2 * design.taps; i++) {
      const first = (i >> 1) * 2 * dimensions + (i & 1);
      const weigh = (sum: number, values: Float64Array, d: number): number =>
        sum + frame.coefficients[first + 2 * d] * values[sample % regionSamples];
      this.responses.push(basis.functions.reduce(weigh, 0));
    }
    this.timesS.push(this.startS + sample / sampleRateHz);
    this.firstTapsS.push((frame.commonDelaySamples - design.latencySamples) / sampleRateHz);

    model.update(sample / sampleRateHz);
    const { count, ids, baseDelayNs, excessDelaysNs, dopplersHz, gains } = model.paths;
    this.counts.push(count);
    for (let i = 0; i < count; i++) {
      this.ids.push(ids[i]);
      this.delaysS.push((baseDelayNs + excessDelaysNs[i]) / 1e9);
      this.dopplersHz.push(dopplersHz[i]);
      this.gains.push(gains[2 * i], gains[2 * i + 1]);
    }
  }
}

function arraysOf(recording: Recording, seed: number): NamedArray[] {
  const { sampleRateHz, carrierHz, bandwidthHz, taps } = recording.channel.design;
  const vector = (name: string, values: NamedArray['values']): NamedArray => ({
    name,
    shape: [values.length],
    values,
  });
  const scalars = {
    format_version: EXPORT_VERSION,
    seed,
    carrier_hz: carrierHz,
    bandwidth_hz: bandwidthHz,
    sample_rate_hz: sampleRateHz,
  };
  return [
    ...Object.entries(scalars).map(([name, value]) => ({ name, shape: [], values: Float64Array.of(value) })),
    vector('time_s', Float64Array.from(recording.timesS)),
    vector('first_tap_delay_s', Float64Array.from(recording.firstTapsS)),
    {
      name: 'impulse_response',
      shape: [recording.timesS.length, taps],
      values: Float32Array.from(recording.responses),
      complex: true,
    },
    vector('path_count', Int32Array.from(recording.counts)),
    vector('path_id', Int32Array.from(recording.ids)),
    vector('path_delay_s', Float64Array.from(recording.delaysS)),
    vector('path_doppler_hz', Float32Array.from(recording.dopplersHz)),
    {
      name: 'path_gain',
      shape: [recording.ids.length],
      values: Float32Array.from(recording.gains),
      complex: true,
    },
  ];
}

function pathListOf({ timesS, counts, ids, delaysS, dopplersHz, gains }: Recording): Uint8Array {
  const pieces = [Buffer.from(`${PATH_LIST_HEADER}\n`)];
  for (let snapshot = 0, i = 0; snapshot < counts.length; snapshot++) {
    let text = '';
    for (const end = i + counts[snapshot]; i < end; i++) {
      const [re, im] = [gains[2 * i], gains[2 * i + 1]];
      const values = [
        1e9 * delaysS[i],
        Math.max(-250, powerToDb(re * re + im * im)),
        dopplersHz[i],
        toDegrees(Math.atan2(im, re)),
      ];
      text += `${[Number(timesS[snapshot].toFixed(12)), ids[i], ...values.map((value) => roundTo(value, 4))].join()}\n`;
    }
    pieces.push(Buffer.from(text));
  }
  return Buffer.concat(pieces);
}

const WRITERS: Record<ExportFormat, (recording: Recording, seed: number) => Uint8Array> = {
  mat: (recording, seed) => writeMat(arraysOf(recording, seed)),
  npz: (recording, seed) => writeNpz(arraysOf(recording, seed), crc32),
  csv: pathListOf,
};

async function exportSubject(
  subject: Subject,
  options: ExportOptions,
  { signal, onProgress }: Watcher,
): Promise<Exported> {
  const { scenario, linkIndex, durationS, about, warnings } = subject;
  const recording = new Recording(new Channel(scenario, linkIndex), timingOf(scenario).startS);
  const { sampleRateHz, taps } = recording.channel.design;
  const intervalS = Math.max(1 / sampleRateHz, (options.intervalMs ?? USUAL_INTERVAL_MS) / 1000);
  const snapshots = Math.floor(durationS / intervalS + 1e-9) + 1;
  for (let i = 0; i < snapshots; i++) {
    if (recording.ids.length + snapshots * taps > MAX_VALUES) {
      const limit = `${MAX_VALUES / 1e6} million paths and taps`;
      throw new InputError(
        `${snapshots} snapshots hold more than the limit of ${limit}; lengthen the interval, or shorten the duration`,
      );
    }
    recording.take(Math.round(i * intervalS * sampleRateHz));
    if (i % SNAPSHOTS_PER_TURN > 0) continue;
    onProgress?.(i / snapshots);
    await nextTurn();
    signal?.throwIfAborted();
  }
  const bytes = WRITERS[options.format](recording, about.seed);
  return { bytes, name: about.name, snapshots, paths: recording.ids.length, taps, warnings };
}

/** A link's paths, and the impulse responses that a radio would rebuild, at even intervals. */
export const exportChannel = (
  loaded: LoadedScenario,
  options: ExportOptions,
  watcher: Watcher = {},
): Promise<Exported> => withSubject(loaded, options, (subject) => exportSubject(subject, options, watcher));
