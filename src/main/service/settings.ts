import { EventEmitter } from 'node:events';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { preferencesSchema } from '../../api/app.ts';
import { readJsonFileNow } from '../files/json-file.ts';
import { kindOfPath } from '../files/read.ts';
import { writeJsonFile } from '../files/write.ts';
import { oneAtATime } from '../one-at-a-time.ts';

const MAX_RECENT_FILES = 10;
const MAX_SETTINGS_BYTES = 2 ** 20;

/** Keys that it does not name are kept. */
const settingsSchema = z.looseObject({
  version: z.literal(1),
  theme: preferencesSchema.shape.theme.default('system'),
  operator: preferencesSchema.shape.operator.default(''),
  recentFiles: z.array(z.string()).default([]),
});
export type SettingsValues = z.output<typeof settingsSchema>;

/** `settings.json` in the home folder. Emits `change`. */
export class Settings extends EventEmitter<{ change: [] }> {
  values = settingsSchema.parse({ version: 1 });
  readonly warnings: string[] = [];
  private readonly file: string;
  private readonly inTurn = oneAtATime();

  constructor(home: string) {
    super();
    this.file = join(home, 'settings.json');
    if (kindOfPath(this.file) !== 'file') return;
    try {
      this.values = readJsonFileNow(this.file, {
        schema: settingsSchema,
        version: 1,
        maxBytes: MAX_SETTINGS_BYTES,
      });
    } catch {
      this.warnings.push(
        `The settings could not be read, so the defaults are used. The file is kept as ${this.setAside()}`,
      );
    }
  }

  async update(changes: Partial<SettingsValues>): Promise<void> {
    this.values = { ...this.values, ...changes };
    this.emit('change');
    await this.inTurn(() => writeJsonFile(this.file, this.values));
  }

  noteRecent(path: string): Promise<void> {
    const others = this.values.recentFiles.filter((recent) => recent !== path);
    return this.update({ recentFiles: [path, ...others].slice(0, MAX_RECENT_FILES) });
  }

  /** Waits until the last change is on disk. */
  async close(): Promise<void> {
    await this.inTurn(async () => undefined);
  }

  /** Where the file is afterwards. In a read-only folder it stays, and nothing can replace it either. */
  private setAside(): string {
    const kept = `${this.file}.${Date.now()}.unreadable`;
    try {
      renameSync(this.file, kept);
      return kept;
    } catch {
      return this.file;
    }
  }
}
