import { readdir, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import type { DraftEntry } from '../../api/scenarios.ts';
import { InputError } from '../../core/input-error.ts';
import { MAX_JSON_VALUES } from '../../formats/text/json.ts';
import { readJsonFile } from '../files/json-file.ts';
import { kindOfPath } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';
import { oneAtATime } from '../one-at-a-time.ts';

/** The edited values, and an uploaded scenario in base64. */
const MAX_DRAFT_BYTES = 128 * 2 ** 20;

const keptSchema = z.object({
  version: z.literal(1),
  source: z.union([
    z.object({ bundledId: z.string() }),
    z.object({ path: z.string() }),
    // An upload ends with the bench, so its bytes are kept too.
    z.object({ file: z.string(), base64: z.string() }),
  ]),
  revision: z.string(),
  document: z.record(z.string(), z.unknown()),
});
export type KeptDraft = Omit<z.output<typeof keptSchema>, 'version'>;

/** Unsaved edits: a file for each time that a scenario was opened and changed. */
export class Drafts {
  /** In the order of the commands, so that a draft that was dropped does not come back. */
  private readonly inTurn = oneAtATime();

  constructor(private readonly folder: string) {}

  keep(key: string, make: () => Promise<KeptDraft>): Promise<void> {
    return this.inTurn(async () =>
      writeFileAtomically(this.fileOf(key), JSON.stringify({ version: 1, ...(await make()) })),
    );
  }

  drop(key: string): Promise<void> {
    return this.inTurn(() => rm(this.fileOf(key), { force: true }));
  }

  read(key: string): Promise<KeptDraft | undefined> {
    const file = this.fileOf(key);
    return this.inTurn(async () => {
      if (kindOfPath(file) !== 'file') return undefined;
      try {
        return await readJsonFile(file, {
          schema: keptSchema,
          version: 1,
          maxBytes: MAX_DRAFT_BYTES,
          maxValues: MAX_JSON_VALUES,
        });
      } catch {
        throw new InputError('these unsaved edits are damaged, or from a later Fadebench', { file });
      }
    });
  }

  /** Newest first. */
  async list(): Promise<DraftEntry[]> {
    await this.settled();
    const entries: DraftEntry[] = [];
    for (const file of kindOfPath(this.folder) === 'folder' ? await readdir(this.folder) : []) {
      if (!/^[\da-z]{8,40}\.json$/.test(file)) continue;
      const key = basename(file, '.json');
      const name = (await this.read(key).catch(() => undefined))?.document.name;
      const status = await stat(this.fileOf(key)).catch(() => undefined);
      if (status) entries.push({ key, name: String(name ?? 'Unnamed scenario'), changedMs: status.mtimeMs });
    }
    return entries.sort((a, b) => b.changedMs - a.changedMs);
  }

  settled(): Promise<void> {
    return this.inTurn(() => Promise.resolve());
  }

  private fileOf(key: string): string {
    return join(this.folder, `${key}.json`);
  }
}
