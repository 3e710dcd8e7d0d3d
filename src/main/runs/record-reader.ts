import { createReadStream, statSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { eventSchema, type RunEvent } from '../../api/run.ts';
import { InputError } from '../../core/input-error.ts';
import { type FrameRow, FRAMES_HEADER } from '../../formats/run/frame-row.ts';
import { FramesCsvReader } from '../../formats/run/frames-csv.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { parseJson } from '../../formats/text/json.ts';
import { countOf } from '../../formats/text/wording.ts';
import { errorCode, explainFileError } from '../files/file-error.ts';
import { kindOfPath, readUserFile } from '../files/read.ts';
import { hasHeartbeat } from '../system/heartbeat.ts';
import { RECORD_FILES } from './folder.ts';
import { type Manifest, readManifest } from './manifest.ts';

/** For a file that another program has saved. One in our own form is read in pieces, at any size. */
const MAX_RESAVED_BYTES = 256 * 2 ** 20;
const MAX_EVENTS_BYTES = 256 * 2 ** 20;
const MAX_DAMAGED_EVENTS = 10_000;

export type RecordState = Manifest['state'] | 'interrupted';

function isAlive(writer: Manifest['writer']): boolean {
  if (writer?.host !== hostname()) return false;
  try {
    return process.kill(writer.pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

export function stateOf({ state, writer }: Manifest, folder: string): RecordState {
  if (state !== 'running') return state;
  return isAlive(writer) && hasHeartbeat(join(folder, RECORD_FILES.manifest)) ? state : 'interrupted';
}

/** A run that was killed while it made its record may not have got as far as the header of frames.csv. */
export const lacksFrames = ({ state }: Manifest, folder: string): boolean =>
  state === 'running' && !statSync(join(folder, RECORD_FILES.frames), { throwIfNoEntry: false })?.size;

/** The record that a path names: its folder, or its manifest. */
export function recordFolderAt(path: string): string | undefined {
  if (kindOfPath(path) === 'folder') return path;
  return basename(path) === RECORD_FILES.manifest ? dirname(path) : undefined;
}

export async function openManifest(folder: string): Promise<Manifest> {
  const file = join(folder, RECORD_FILES.manifest);
  if (kindOfPath(file) !== 'nothing') return readManifest(file);
  throw new InputError(`this folder is not a run record: it has no ${RECORD_FILES.manifest}`, {
    file: folder,
  });
}

/** Whether a regular file begins as we write `frames.csv`. */
export async function hasOwnHeader(file: string): Promise<boolean> {
  const explain = (error: unknown): Promise<never> => Promise.reject(explainFileError(error, file));
  // To open and close a pipe would end it.
  if (!(await stat(file).catch(explain)).isFile()) return false;
  const handle = await open(file).catch(explain);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(FRAMES_HEADER.length));
    return buffer.toString('latin1', 0, bytesRead) === FRAMES_HEADER;
  } finally {
    await handle.close();
  }
}

/** Passes every row on, and resolves to the warnings. */
export async function readFrames(
  file: string,
  onRow: (row: FrameRow) => void,
  progress: { signal?: AbortSignal; onBytes?: (bytes: number) => void } = {},
): Promise<string[]> {
  const reader = new FramesCsvReader(file, onRow);
  if (await hasOwnHeader(file)) {
    const stream = createReadStream(file, {
      encoding: 'utf8',
      highWaterMark: 1 << 19,
      signal: progress.signal,
    });
    for await (const piece of stream as AsyncIterable<string>) {
      reader.push(piece);
      progress.onBytes?.(stream.bytesRead);
    }
  } else reader.push(decodeText(await readUserFile(file, MAX_RESAVED_BYTES), file).text);
  return reader.end();
}

/** A line that is not an event, such as one that a kill has cut short, is left out with a warning. */
export async function readEvents(folder: string): Promise<{ events: RunEvent[]; warnings: string[] }> {
  const file = join(folder, RECORD_FILES.events);
  if (kindOfPath(file) === 'nothing') return { events: [], warnings: [`${file}: the file is missing`] };
  const text = new TextDecoder().decode(await readUserFile(file, MAX_EVENTS_BYTES));
  const events: RunEvent[] = [];
  const damaged: number[] = [];
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const entry = text.slice(start, end);
    start = end;
    try {
      if (entry.trim() !== '') events.push(eventSchema.parse(parseJson(entry, file)));
    } catch {
      if (damaged.push(line) > MAX_DAMAGED_EVENTS)
        throw new InputError(`more than ${countOf(MAX_DAMAGED_EVENTS, 'line')} are damaged`, { file, line });
    }
  }
  const warning = `${file}:${damaged[0]}: damaged lines are left out (${damaged.length} in all)`;
  return { events, warnings: damaged.length > 0 ? [warning] : [] };
}
