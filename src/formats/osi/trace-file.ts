import { InputError } from '../../core/input-error.ts';
import { type FedScenery, isPlausible, type PoseFrame, withSize } from '../../core/tracking/pose-frame.ts';
import { mcapMessages } from '../mcap/read.ts';
import { countOf, listOf, quote } from '../text/wording.ts';
import { Warnings } from '../warnings.ts';
import { type OsiKind, OsiReader, READABLE_MESSAGE } from './read.ts';
import { osiContainerOf } from './recognise.ts';

/** Poses and scenery. A message without a vehicle counts as one. */
const MAX_SAMPLES = 2_000_000;

/** All of an `.osi` or MCAP file. */
export interface OsiRecording {
  file: string;
  container: 'osi' | 'mcap';
  /** What the messages have told besides their frames. */
  reader: OsiReader;
  /** In order of time, without their scenery. */
  frames: PoseFrame[];
  scenery: FedScenery[];
  warnings: string[];
}

type Messages = Generator<[bytes: Uint8Array, kind?: OsiKind]>;

function* lengthPrefixed(bytes: Uint8Array, file: string, warnings: Warnings): Messages {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length;) {
    const end = at + 4 > bytes.length ? Infinity : at + 4 + view.getUint32(at, true);
    if (end > bytes.length && at === 0) throw new InputError('the first OSI message is cut short', { file });
    if (end > bytes.length) return warnings.add(`the file is cut short; it is read up to byte ${at}`);
    yield [bytes.subarray(at + 4, end)];
    at = end;
  }
}

function* ofFirstTopic(bytes: Uint8Array, file: string, warnings: Warnings): Messages {
  const others = new Set<string>();
  let chosen: string | undefined;
  for (const { topic, schema, encoding, data } of mcapMessages(bytes, file, (cause) => warnings.add(cause))) {
    const kind = /^osi3\.(GroundTruth|SensorView)$/.exec(schema)?.[1] as OsiKind | undefined;
    if (kind && encoding === 'protobuf' && topic === (chosen ??= topic)) yield [data, kind];
    else others.add(`${quote(topic)} (${quote(schema)})`);
  }
  const rest = listOf([...others]);
  if (chosen === undefined)
    throw new InputError(`no topic holds osi3.GroundTruth or osi3.SensorView; it has ${rest || 'none'}`, {
      file,
    });
  if (rest) warnings.add(`the topic ${quote(chosen)} is read, and not ${rest}`);
}

export function readOsiRecording(bytes: Uint8Array, file: string): OsiRecording {
  const container = osiContainerOf(bytes);
  if (!container) throw new InputError('this is neither an .osi trace nor an MCAP file', { file });
  const warnings = new Warnings(file);
  const frames: PoseFrame[] = [];
  const scenery = new Map<string, FedScenery>();
  const isUsable = (box: Parameters<typeof isPlausible>[0]): boolean => {
    if (!isPlausible(box)) warnings.add('objects with an impossible value, left out', box.id);
    return isPlausible(box);
  };
  let poses = 0;
  const reader = new OsiReader({
    frame({ scenery: fixtures = [], vehicles, ...frame }) {
      for (const fixture of fixtures.filter(isUsable)) scenery.set(fixture.id, fixture);
      frames.push({ ...frame, vehicles: vehicles.filter(isUsable).map(withSize) });
      poses += Math.max(1, vehicles.length);
    },
    fault: (cause) => warnings.add(`left out: ${cause}`),
  });
  let number = 0;
  for (const [message, kind] of (container === 'osi' ? lengthPrefixed : ofFirstTopic)(
    bytes,
    file,
    warnings,
  )) {
    reader.kind ??= kind;
    number++;
    const refuse = (reason: string): InputError => new InputError(reason, { file, key: `message ${number}` });
    if (!reader.read(message)) throw refuse(`this is no ${READABLE_MESSAGE}`);
    if (poses + scenery.size > MAX_SAMPLES)
      throw refuse(`this is past the limit of ${countOf(MAX_SAMPLES, 'sample')}; cut the trace`);
  }
  frames.sort((a, b) => a.timeS - b.timeS);
  return { file, container, reader, frames, scenery: [...scenery.values()], warnings: warnings.list() };
}
