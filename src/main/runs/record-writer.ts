import { appendFileSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, extname, join } from 'node:path';
import type { ChannelTotals, Ending, RunEvent, RunLabel } from '../../api/run.ts';
import { formatFrameRow, type FrameRow, FRAMES_HEADER } from '../../formats/run/frame-row.ts';
import { formatScenario } from '../../formats/scenario/write.ts';
import { type ClockMode, STREAM_VERSION } from '../../formats/stream/messages.ts';
import type { Plan } from '../engine/plan.ts';
import { errorCode, explainFileError } from '../files/file-error.ts';
import { writeFileAtomically } from '../files/write.ts';
import { alreadyRecorded, type Destination, makeRecordFolder, RECORD_FILES } from './folder.ts';
import { formatManifest, type Manifest, productVersion, RECORD_FORMAT, RECORD_VERSION } from './manifest.ts';
import { Tally } from './tally.ts';

/** The most that a power cut loses. A kill loses nothing that was reported. */
const SYNC_MS = 1000;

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

function writeFailure(error: unknown, folder: string): Error {
  const cause = errorCode(error) === 'ENOSPC' ? 'the disk is full' : (error as Error).message;
  return new Error(`${folder}: the record cannot be written: ${cause}`, { cause: error });
}

/** Writes a run's folder as the run goes. */
export class RecordWriter {
  tally: Tally;
  private syncing: Promise<unknown> = Promise.resolve();
  private syncError: unknown;
  private readonly timer = setInterval(() => this.sync(), SYNC_MS);

  private constructor(
    readonly folder: string,
    public manifest: Manifest,
    private readonly frames: FileHandle,
    private readonly events: FileHandle,
  ) {
    this.tally = new Tally(manifest.links.map(({ id }) => id));
  }

  static async create(destination: Destination, plan: Plan, about: About): Promise<RecordWriter> {
    const manifest = firstManifest(plan, about);
    const folder = await makeRecordFolder(destination, manifest.name, new Date(manifest.startedAt));
    const handles: FileHandle[] = [];
    try {
      // Of two runs that race for one folder, only one gets this file.
      for (const name of [RECORD_FILES.frames, RECORD_FILES.events])
        handles.push(await open(join(folder, name), 'ax'));
      await handles[0].appendFile(FRAMES_HEADER);
      const comment = 'The scenario as it ran, with every default filled in.';
      const once = { overwrite: false };
      await writeFileAtomically(
        join(folder, RECORD_FILES.scenario),
        formatScenario(plan.scenario, comment),
        once,
      );
      await writeFileAtomically(join(folder, RECORD_FILES.manifest), formatManifest(manifest), once);
      return new RecordWriter(folder, manifest, handles[0], handles[1]);
    } catch (error) {
      await Promise.all(handles.map((handle) => handle.close()));
      if (errorCode(error) === 'ENOSPC') throw writeFailure(error, folder);
      throw errorCode(error) === 'EEXIST' ? alreadyRecorded(folder) : explainFileError(error, folder);
    }
  }

  append(rows: readonly FrameRow[], events: readonly RunEvent[]): void {
    try {
      if (this.syncError) throw this.syncError;
      if (rows.length > 0) appendFileSync(this.frames.fd, rows.map(formatFrameRow).join(''));
      for (const row of rows) this.tally.add(row);
      for (const event of events) appendFileSync(this.events.fd, `${JSON.stringify(event)}\n`);
    } catch (error) {
      throw writeFailure(error, this.folder);
    }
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
    const endedAt = new Date().toISOString();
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
    for (const event of failure ? [...events, failure] : events)
      await this.events.appendFile(`${JSON.stringify(event)}\n`).catch(fail);
    await this.sync();
    if (this.syncError) fail(this.syncError);
    // Also after a fault in the other files, so that the record says why it ends.
    await writeFileAtomically(join(this.folder, RECORD_FILES.manifest), formatManifest(this.manifest)).catch(
      fail,
    );
    await Promise.allSettled([this.frames.close(), this.events.close()]);
    return this.manifest;
  }

  private sync(): Promise<unknown> {
    this.syncing = this.syncing
      .then(() => Promise.all([this.frames.datasync(), this.events.datasync()]))
      .catch((error: unknown) => (this.syncError = error));
    return this.syncing;
  }
}
