import { rm, rmdir } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, extname, join } from 'node:path';
import { type ChannelTotals, type Ending, makeEvent, type RunEvent, type RunLabel } from '../../api/run.ts';
import { formatFrameRow, type FrameRow, FRAMES_HEADER } from '../../formats/run/frame-row.ts';
import { formatScenario } from '../../formats/scenario/write.ts';
import { type ClockMode, STREAM_VERSION } from '../../formats/stream/messages.ts';
import type { Plan } from '../engine/plan.ts';
import { errorCode, explainFileError, fullDiskCause } from '../files/file-error.ts';
import { productVersion } from '../files/package-root.ts';
import { writeFileAtomically } from '../files/write.ts';
import { startHeartbeat } from '../system/heartbeat.ts';
import { AppendFile } from './append-file.ts';
import { alreadyRecorded, type Destination, makeRecordFolder, RECORD_FILES } from './folder.ts';
import { formatManifest, type Manifest, RECORD_FORMAT, RECORD_VERSION } from './manifest.ts';
import { holdRoom } from './spare-room.ts';
import { SteadyDate } from './steady-date.ts';
import { Tally } from './tally.ts';

/** The most that a power cut loses. A kill loses nothing that was reported. */
const SYNC_MS = 1000;
/** For the last events and the last run.json, beyond the size of the first. */
const SPARE_BYTES = 64 * 1024;

export interface About {
  source: string;
  radio: string;
  clockMode: ClockMode;
  label: Partial<RunLabel>;
  /** More keys for run.json. */
  facts?: object;
}

function firstManifest(
  { scenario, designs, frontEnd }: Plan,
  { source, radio, clockMode, label, facts }: About,
): Manifest {
  const { seed, startS, durationS } = scenario;
  return {
    format: RECORD_FORMAT,
    version: RECORD_VERSION,
    name: label.name || scenario.name || basename(source, extname(source)).slice(0, 200),
    operator: label.operator ?? '',
    notes: label.notes ?? '',
    state: 'running',
    simulated: true,
    startedAt: new Date().toISOString(),
    ...{ source, seed, startS, durationS, radio, clock: clockMode },
    ...(frontEnd && { frontEnd: { ...frontEnd, calibration: undefined }, calibration: frontEnd.calibration }),
    ...facts,
    versions: {
      fadebench: productVersion(),
      node: process.versions.node,
      v8: process.versions.v8,
      platform: `${process.platform}-${process.arch}`,
      scenario: String(scenario.version),
      stream: String(STREAM_VERSION),
    },
    writer: { host: hostname(), pid: process.pid },
    links: scenario.links.map(({ id, modem }, i) => ({ id, ...modem, design: designs[i] })),
  };
}

export function writeFailure(error: unknown, folder: string): Error {
  const cause = fullDiskCause(error) ?? (error as Error).message;
  return new Error(`${folder}: the record cannot be written: ${cause}`, { cause: error });
}

type Logs = Record<'frames' | 'events', AppendFile>;

/** Makes all of a record's files, or none. run.json is the first, so that a kill leaves a record that opens. */
async function createFiles(folder: string, manifest: Manifest, plan: Plan): Promise<Logs> {
  const undo: (() => Promise<unknown>)[] = [];
  const write = async (name: string, text: string): Promise<void> => {
    await writeFileAtomically(join(folder, name), text, { overwrite: false });
    undo.unshift(() => rm(join(folder, name)));
  };
  const begin = async (name: string): Promise<AppendFile> => {
    const file = await AppendFile.create(join(folder, name));
    undo.unshift(() => file.close().finally(() => rm(join(folder, name))));
    return file;
  };
  try {
    // Of two runs that race for one folder, only one gets this file.
    await write(RECORD_FILES.manifest, formatManifest(manifest));
    const logs = { frames: await begin(RECORD_FILES.frames), events: await begin(RECORD_FILES.events) };
    logs.frames.append(FRAMES_HEADER);
    const comment = 'The scenario as it ran, with every default filled in.';
    await write(RECORD_FILES.scenario, formatScenario(plan.scenario, comment));
    return logs;
  } catch (error) {
    for (const step of undo) await step().catch(() => undefined);
    if (fullDiskCause(error)) throw writeFailure(error, folder);
    throw errorCode(error) === 'EEXIST' ? alreadyRecorded(folder) : explainFileError(error, folder);
  }
}

/** Writes a run's folder as the run goes. */
export class RecordWriter {
  tally: Tally;
  readonly date = new SteadyDate();
  private syncing: Promise<unknown> = Promise.resolve();
  private syncError: unknown;
  private readonly timer = setInterval(() => this.sync(), SYNC_MS);
  private readonly stopHeartbeat: () => void;

  private constructor(
    readonly folder: string,
    public manifest: Manifest,
    private readonly logs: Logs,
    private readonly freeRoom: () => Promise<void>,
  ) {
    this.tally = new Tally(manifest.links.map(({ id }) => id));
    this.stopHeartbeat = startHeartbeat(join(folder, RECORD_FILES.manifest));
  }

  static async create(destination: Destination, plan: Plan, about: About): Promise<RecordWriter> {
    const manifest = firstManifest(plan, about);
    const folder = await makeRecordFolder(destination, manifest.name, new Date(manifest.startedAt));
    const logs = await createFiles(folder, manifest, plan).catch(async (error: unknown) => {
      if ('parent' in destination) await rmdir(folder).catch(() => undefined);
      throw error;
    });
    const freeRoom = await holdRoom(folder, formatManifest(manifest).length + SPARE_BYTES);
    return new RecordWriter(folder, manifest, logs, freeRoom);
  }

  append(rows: readonly FrameRow[], events: readonly RunEvent[]): void {
    try {
      if (this.syncError) throw this.syncError;
      if (rows.length > 0) this.logs.frames.append(rows.map(formatFrameRow).join(''));
      for (const row of rows) this.tally.add(row);
      for (const event of events) this.appendEvent(event);
    } catch (error) {
      throw writeFailure(error, this.folder);
    }
  }

  /** Before frames.csv is replaced, which Windows refuses while it is open. */
  closeFrames(): Promise<void> {
    return this.logs.frames.close();
  }

  /** Never rejects: where the disk refuses, the manifest that it returns says so. */
  async close(end: {
    ending: Ending;
    totals?: ChannelTotals;
    events?: RunEvent[];
    facts?: object;
    failure?: RunEvent;
  }): Promise<Manifest> {
    clearInterval(this.timer);
    const { ending: state, totals, events = [], facts, failure } = end;
    const summary = { ...totals, ...this.tally.totals };
    const endedAt = new Date(this.date.nowMs).toISOString();
    this.manifest = {
      ...this.manifest,
      ...facts,
      state,
      error: failure?.message,
      endedAt,
      writer: undefined,
      summary,
    };
    const fail = (error: unknown): void => {
      const message = this.manifest.error ?? writeFailure(error, this.folder).message;
      this.manifest = { ...this.manifest, state: 'failed', error: message };
    };
    await Promise.all([this.syncing, this.freeRoom()]);
    if (this.syncError) fail(this.syncError);
    try {
      for (const event of failure ? [...events, failure] : events) this.appendEvent(event);
    } catch (error) {
      fail(error);
    }
    await Promise.all(Object.values(this.logs).map((log) => log.close().catch(fail)));
    // Also after a fault in the other files, so that the record says why it ends.
    const file = join(this.folder, RECORD_FILES.manifest);
    await writeFileAtomically(file, formatManifest(this.manifest)).catch(fail);
    this.stopHeartbeat();
    return this.manifest;
  }

  /** Closes the record of a run that cannot begin, because another of its files cannot be written. */
  async abandon(cause: unknown): Promise<never> {
    const error = writeFailure(cause, this.folder);
    const failure = makeEvent('failed', { elapsedS: 0, timeS: this.manifest.startS }, error.message);
    await this.close({ ending: 'failed', failure });
    throw error;
  }

  private appendEvent(event: RunEvent): void {
    this.logs.events.append(`${JSON.stringify(event)}\n`);
  }

  private sync(): void {
    this.syncing = this.syncing
      .then(() => Promise.all(Object.values(this.logs).map((log) => log.sync())))
      .catch((error: unknown) => (this.syncError = error));
  }
}
