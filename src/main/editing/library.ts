import { statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { BUNDLED_PREFIX } from '../../api/scenario-ref.ts';
import type { Origin, ScenarioEntry, ScenarioPreview } from '../../api/scenarios.ts';
import { kindOfPath } from '../files/read.ts';
import { bundledScenarioNames } from '../files/scenarios.ts';
import type { Call } from '../service/handlers.ts';
import { scenarioPath } from '../service/scenario-ref.ts';
import type { Service } from '../service/service.ts';
import { isSamePath } from '../system/names.ts';
import { type EditingWorkers, isLarge } from './workers.ts';

export const SCENARIO_EXTENSION = /\.(ya?ml|json)(\.gz)?$/i;
const MAX_CACHED_PREVIEWS = 300;

/** The bundled scenarios, the user's own, and the files that were last opened. */
export class Library {
  readonly folder: string;
  private readonly previews = new Map<string, ScenarioPreview>();

  constructor(
    private readonly service: Service,
    private readonly workers: EditingWorkers,
  ) {
    this.folder = resolve(service.home, 'scenarios');
  }

  pathOf(id: string): string {
    return scenarioPath(this.service.files, id);
  }

  describe(id: string): { id: string; file: string; origin: Origin } {
    const path = this.pathOf(id);
    let origin: Origin = isSamePath(dirname(path), this.folder) ? 'own' : 'recent';
    if (id.startsWith(BUNDLED_PREFIX)) origin = 'bundled';
    else if (this.service.files.isUpload(id)) origin = 'unsaved';
    return { id, file: basename(path), origin };
  }

  async list(call: Call): Promise<ScenarioEntry[]> {
    const { files, settings } = this.service;
    const names = kindOfPath(this.folder) === 'folder' ? await readdir(this.folder) : [];
    const own = names.filter((name) => SCENARIO_EXTENSION.test(name) && !name.startsWith('.'));
    const paths = new Set([...settings.values.recentFiles, ...own.map((name) => join(this.folder, name))]);
    const ids = [
      ...bundledScenarioNames().map((name) => BUNDLED_PREFIX + name),
      ...[...paths].filter((path) => kindOfPath(path) === 'file').map((path) => files.grant(path).id),
    ];
    return Promise.all(
      ids.map(async (id) => {
        const path = this.pathOf(id);
        const changedMs = statSync(path).mtimeMs;
        const preview = isLarge(path) ? this.previews.get(this.stampOf(path)) : await this.preview(id, call);
        return { ...this.describe(id), changedMs, summary: preview?.summary ?? null };
      }),
    );
  }

  async preview(id: string, call: Call): Promise<ScenarioPreview> {
    const path = this.pathOf(id);
    const stamp = this.stampOf(path);
    const preview =
      this.previews.get(stamp) ??
      (await this.workers.onFile(path, call, (worker) => worker.call('previewOf', path)));
    this.previews.set(stamp, preview);
    for (const old of [...this.previews.keys()].slice(0, -MAX_CACHED_PREVIEWS)) this.previews.delete(old);
    return preview;
  }

  private stampOf(path: string): string {
    const status = statSync(path, { throwIfNoEntry: false });
    return [path, status?.ctimeMs, status?.mtimeMs, status?.size].join('\n');
  }
}
