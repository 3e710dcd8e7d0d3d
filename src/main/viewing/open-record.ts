import { stat } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import type { RecordDetails, RecordEntry } from '../../api/records.ts';
import { InputError } from '../../core/input-error.ts';
import type { FrameRow } from '../../formats/run/frame-row.ts';
import { explainFileError } from '../files/file-error.ts';
import { productVersion } from '../files/package-root.ts';
import { RECORD_FILES } from '../runs/folder.ts';
import type { Manifest } from '../runs/manifest.ts';
import { lacksFrames, openManifest, readEvents, readFrames, stateOf } from '../runs/record-reader.ts';
import type { Call } from '../service/handlers.ts';
import { EventLog } from './event-log.ts';
import { BUCKET_BYTES, FrameStore } from './frame-store.ts';

/** For all of a record's links together: 42 MB. */
const MAX_BUCKETS = 2 ** 20;

/** A moment of a run, as the scenario saw it. */
export interface Instant {
  timeS: number;
  bypass: boolean;
}

export function entryOf(folder: string, manifest: Manifest): RecordEntry {
  const { name, operator, notes, simulated, startedAt, seed, source, error = null, summary = {} } = manifest;
  const scenario = basename(source.replaceAll('\\', '/'), extname(source));
  const id = basename(folder);
  return {
    id,
    name,
    operator,
    notes,
    state: stateOf(manifest, folder),
    error,
    simulated,
    startedAt,
    scenario,
    seed,
    summary,
  };
}

/** A record in memory. A live run and a file feed it the same way. */
export class OpenRecord {
  readonly events = new EventLog();
  readonly warnings: string[] = [];
  private readonly stores: Map<string, FrameStore>;
  /** From each of these run times on, the scenario's clock is `offsetS` ahead. */
  private readonly stretches = [{ fromS: -Infinity, offsetS: 0, bypass: false }];

  constructor(
    readonly folder: string,
    public manifest: Manifest,
  ) {
    const buckets = 2 * Math.floor(MAX_BUCKETS / 2 / Math.max(1, manifest.links.length));
    this.stores = new Map(
      manifest.links.map(({ id, txPowerDbm }) => [id, new FrameStore(txPowerDbm, buckets)]),
    );
  }

  static async read(folder: string, call?: Call): Promise<OpenRecord> {
    const record = new OpenRecord(folder, await openManifest(folder));
    if (lacksFrames(record.manifest, folder)) return record;
    const file = join(folder, RECORD_FILES.frames);
    const { size } = await stat(file).catch((error: unknown) =>
      Promise.reject(explainFileError(error, file)),
    );
    const onBytes = (bytes: number): void => call?.progress({ share: bytes / size, text: 'Reading frames' });
    const frameWarnings = await readFrames(file, (row) => record.addRow(row), {
      signal: call?.signal,
      onBytes,
    });
    const { events, warnings } = await readEvents(folder);
    record.events.add(events);
    record.warnings.push(...frameWarnings, ...warnings);
    const { fadebench } = record.manifest.versions;
    if (fadebench !== productVersion()) {
      record.warnings.push(
        `Recorded with version ${fadebench}. The map and the waterfalls come from this version's model.`,
      );
    }
    return record;
  }

  get details(): RecordDetails {
    const { folder, manifest, warnings } = this;
    const links = manifest.links.map(({ id, txPowerDbm }) => ({ id, txPowerDbm }));
    const { startS, durationS, summary } = manifest;
    const endS = Math.max(
      startS + (summary?.emulatedS ?? 0),
      ...[...this.stores.values()].map((store) => store.endS),
    );
    const inputWarnings = this.events.first
      .filter(({ type }) => type === 'input')
      .map(({ message }) => message);
    return { ...entryOf(folder, manifest), folder, startS, durationS, endS, links, warnings, inputWarnings };
  }

  /** What the links' stores have taken, and how much of that holds frames. */
  get indexBytes(): { allocated: number; used: number } {
    const bytes = (buckets: (store: FrameStore) => number): number =>
      [...this.stores.values()].reduce((sum, store) => sum + BUCKET_BYTES * buckets(store), 0);
    return { allocated: bytes(({ timeS }) => timeS.length), used: bytes(({ length }) => length) };
  }

  framesOf(link: number): FrameStore {
    const store = this.stores.get(this.manifest.links[link]?.id);
    if (!store) throw new InputError(`the run has no link number ${link}`, { file: this.folder });
    return store;
  }

  runTimeOf({ elapsedS, timeS }: FrameRow): number {
    return Number.isNaN(elapsedS) ? timeS : this.manifest.startS + elapsedS;
  }

  addRow(row: FrameRow): void {
    const store = this.stores.get(row.link);
    const atS = this.runTimeOf(row);
    if (!store || atS < store.endS) {
      const fault = store
        ? 'the rows are not in the order of time'
        : 'a row names a link that the run does not have';
      throw new InputError(fault, { file: join(this.folder, RECORD_FILES.frames), key: `seq ${row.seq}` });
    }
    store.add(atS, row);
    const last = this.stretches[this.stretches.length - 1];
    if (Math.abs(row.timeS - atS - last.offsetS) < 1e-5 && row.bypass === last.bypass) return;
    this.stretches.push({ fromS: atS, offsetS: row.timeS - atS, bypass: row.bypass });
  }

  instantAt(atS: number): Instant {
    const { offsetS, bypass } = this.stretches.findLast(({ fromS }) => fromS <= atS) ?? this.stretches[0];
    return { timeS: atS + offsetS, bypass };
  }
}
