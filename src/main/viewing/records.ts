import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { MAX_OVERLAID_RUNS, type RecordEntry } from '../../api/records.ts';
import type { RunLabel } from '../../api/run.ts';
import { InputError } from '../../core/input-error.ts';
import { quote } from '../../formats/text/wording.ts';
import type { Run } from '../engine/run.ts';
import { kindOfPath } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';
import { RECORD_FILES } from '../runs/folder.ts';
import { formatManifest } from '../runs/manifest.ts';
import { openManifest, readEvents, stateOf } from '../runs/record-reader.ts';
import type { Call } from '../service/handlers.ts';
import { entryOf, OpenRecord } from './open-record.ts';
import { SceneViewer } from './scene-viewer.ts';

const MAX_VIEWERS = 2;

/** Moves an entry to the newest place, and returns those that no longer fit. */
function touch<Value>(cache: Map<string, Value>, key: string, value: Value, most: number): Value[] {
  cache.delete(key);
  cache.set(key, value);
  const oldest = [...cache].slice(0, -most);
  for (const [oldKey] of oldest) cache.delete(oldKey);
  return oldest.map(([, old]) => old);
}

function unreadable(id: string, error: unknown): RecordEntry {
  return {
    ...{ id, name: id, operator: '', notes: '', state: 'unreadable', error: (error as Error).message },
    ...{ simulated: false, startedAt: '', scenario: '', seed: 0, summary: {} },
  };
}

/** The records in one folder, and those of them that are in memory. */
export class Records {
  private readonly opened = new Map<string, OpenRecord>();
  private readonly viewers = new Map<string, SceneViewer>();
  private live: { id: string; run: Run; record: OpenRecord } | undefined;

  constructor(readonly folder: string) {}

  /** Follows a run that has not been played yet. Returns its record's id. */
  async attach(run: Run): Promise<string> {
    const { folder } = run.record;
    const id = basename(folder);
    const record = await OpenRecord.read(folder);
    run.on('report', ({ rows, events }) => {
      for (const row of rows) record.addRow(row);
      record.events.add(events);
    });
    this.live = { id, run, record };
    void run.done.then(async (last) => {
      record.manifest = last;
      touch(this.opened, id, record, MAX_OVERLAID_RUNS);
      this.live = undefined;
      if (last.correctedRows) this.opened.delete(id);
      if (last.state !== 'failed') return;
      const written = await readEvents(folder).catch(() => undefined);
      record.events.add(written?.events.slice(record.events.total) ?? []);
    });
    return id;
  }

  /** Newest first. */
  async list(): Promise<RecordEntry[]> {
    const entries: RecordEntry[] = [];
    for (const id of kindOfPath(this.folder) === 'folder' ? await readdir(this.folder) : []) {
      const folder = join(this.folder, id);
      if (kindOfPath(join(folder, RECORD_FILES.manifest)) !== 'file') continue;
      entries.push(
        await openManifest(folder).then(
          (read) => entryOf(folder, read),
          (error: unknown) => unreadable(id, error),
        ),
      );
    }
    return entries.sort((a, b) => b.startedAt.localeCompare(a.startedAt));
  }

  /** With a `call`, a record that another process is still writing is read anew. */
  async open(id: string, call?: Call): Promise<OpenRecord> {
    if (id === this.live?.id) return this.live.record;
    const known = this.opened.get(id);
    const isStale = call && known?.manifest.state === 'running';
    const record = known && !isStale ? known : await OpenRecord.read(this.folderOf(id), call);
    touch(this.opened, id, record, MAX_OVERLAID_RUNS);
    return record;
  }

  async viewerOf(id: string): Promise<SceneViewer> {
    const known = this.viewers.get(id);
    const viewer =
      known && !known.ended ? known : new SceneViewer(join(this.folderOf(id), RECORD_FILES.scenario));
    await Promise.all(touch(this.viewers, id, viewer, MAX_VIEWERS).map((old) => old.close()));
    return viewer;
  }

  /** Only the label of a record can change. */
  async relabel(id: string, label: RunLabel): Promise<void> {
    const folder = this.folderOf(id);
    const manifest = await openManifest(folder);
    if (stateOf(manifest, folder) === 'running')
      throw new InputError('the run is in progress; change its label afterwards');
    await writeFileAtomically(join(folder, RECORD_FILES.manifest), formatManifest({ ...manifest, ...label }));
    const record = this.opened.get(id);
    if (record) record.manifest = { ...manifest, ...label };
  }

  folderOf(id: string): string {
    const folder = join(this.folder, id);
    if (/[\\/\0]|^\.{1,2}$/.test(id) || kindOfPath(folder) !== 'folder') {
      throw new InputError(`there is no run ${quote(id)}`, { file: this.folder });
    }
    return folder;
  }

  async close(): Promise<void> {
    await Promise.all([...this.viewers.values()].map((viewer) => viewer.close()));
  }
}
