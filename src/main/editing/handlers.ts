import { readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import type { FileHandle } from '../../api/app.ts';
import type { scenarioCommands } from '../../api/scenarios.ts';
import { InputError } from '../../core/input-error.ts';
import { scenarioSchema } from '../../core/scenario/schema.ts';
import { kindOfPath } from '../files/read.ts';
import type { SceneFiles } from '../importing/assemble.ts';
import type { Handlers } from '../service/handlers.ts';
import type { Service } from '../service/service.ts';
import { isSamePath, safeFileName } from '../system/names.ts';
import { Drafts, type KeptDraft } from './drafts.ts';
import { Library, SCENARIO_EXTENSION } from './library.ts';
import { revisionOf } from './revision.ts';
import { hasChanged, writeScenario } from './save.ts';
import { TEMPLATES } from './templates.ts';
import { EditingWorkers } from './workers.ts';

export function scenarioHandlers(service: Service): Handlers<typeof scenarioCommands> {
  const { files, settings } = service;
  const workers = new EditingWorkers();
  const library = new Library(service, workers);
  const drafts = new Drafts(join(service.home, 'drafts'));
  service.closers.push(() => Promise.all([workers.close(), drafts.settled()]));

  /** Holds content that has no file of the user's yet, like an upload. */
  async function hold(name: string, content: string | Buffer): Promise<FileHandle> {
    const bytes = Buffer.from(content);
    const handle = await files.beginUpload(name, bytes.length);
    await files.upload(handle.id, bytes);
    return handle;
  }

  async function sourceOf(id: string): Promise<KeptDraft['source']> {
    const { origin, file } = library.describe(id);
    if (origin === 'bundled') return { bundledId: id };
    const path = library.pathOf(id);
    return origin === 'unsaved' ? { file, base64: await readFile(path, 'base64') } : { path };
  }

  async function idOf(source: KeptDraft['source']): Promise<string> {
    if ('bundledId' in source) return source.bundledId;
    if ('path' in source) return files.grant(source.path).id;
    return (await hold(source.file, Buffer.from(source.base64, 'base64'))).id;
  }

  /** Undefined if the user cancels the dialog. */
  async function targetOf(id: string, as: string | true | undefined): Promise<string | undefined> {
    const { origin, file } = library.describe(id);
    if (as === undefined && (origin === 'own' || origin === 'recent')) return library.pathOf(id);
    if (typeof as === 'string') {
      const extension = SCENARIO_EXTENSION.exec(as)?.[0] ?? (/\.json$/i.test(file) ? '.json' : '.yaml');
      return join(library.folder, safeFileName(as.replace(SCENARIO_EXTENSION, '')) + extension);
    }
    if (!as || !files.dialogs) throw new InputError('this scenario needs a name to be saved under');
    return files.dialogs.pickSavePath(file);
  }

  const pathsOf = (ids: SceneFiles): SceneFiles => ({
    ...Object.fromEntries(Object.entries(ids).map(([role, id]) => [role, id && files.pathOf(id)])),
    traffic: files.pathOf(ids.traffic),
  });

  return {
    'scenarios.list': async (_, call) => ({ entries: await library.list(call), drafts: await drafts.list() }),
    'scenarios.preview': ({ id }, call) => library.preview(id, call),
    'scenarios.schema': () => z.toJSONSchema(scenarioSchema, { io: 'input' }),
    'scenarios.recognise': ({ id }, call) => {
      const path = library.pathOf(id);
      return workers.onFile(path, call, (worker) => worker.call('roleOf', path));
    },
    'scenarios.open': async ({ id }, call) => {
      const [path, described] = [library.pathOf(id), library.describe(id)];
      const opened = await workers.onFile(path, call, (worker) => worker.call('openDocument', path));
      if (described.origin === 'own' || described.origin === 'recent')
        await settings.noteRecent(path).catch((error: Error) => opened.warnings.push(error.message));
      return { ...described, ...opened };
    },
    'scenarios.create': ({ template }) => hold(`new-${template}.yaml`, TEMPLATES[template]),
    'scenarios.check': ({ draft }) => workers.shared.call('checkDraft', draft),
    'scenarios.save': async ({ id, revision, draft, as, replace }, call) => {
      const source = library.pathOf(id);
      const text = await workers.onFile(source, call, (worker) =>
        worker.call('textWithDraft', source, draft),
      );
      const path = await targetOf(id, as);
      if (path === undefined) return null;
      const isSource = isSamePath(path, source);
      // The desktop's dialog has asked about replacing by itself.
      const overwrite = replace || isSource || as === true;
      if (!overwrite && kindOfPath(path) === 'file') return { conflict: 'exists' };
      if (isSource && !replace && as !== true && (await hasChanged(path, revision)))
        return { conflict: 'changed' };
      await writeScenario(path, text, overwrite);
      // The scenario is saved, whether or not the list of recent files can be.
      await settings.noteRecent(resolve(path)).catch(() => undefined);
      return { path, saved: { ...library.describe(files.grant(path).id), revision: revisionOf(text) } };
    },
    'scenarios.download': async ({ id, draft }, call) => {
      const path = library.pathOf(id);
      const text = await workers.onFile(path, call, (worker) => worker.call('textWithDraft', path, draft));
      return files.offer(basename(path).replace(/\.gz$/i, ''), text);
    },
    'scenarios.keepDraft': ({ key, id, revision, draft }) =>
      drafts.keep(key, async () => ({ source: await sourceOf(id), revision, document: draft })),
    'scenarios.restoreDraft': async ({ key }) => {
      const kept = await drafts.read(key);
      if (!kept) return null;
      const { source, revision, document } = kept;
      return { ...library.describe(await idOf(source)), revision, document, warnings: [] };
    },
    'scenarios.dropDraft': ({ key }) => drafts.drop(key),
    'scenarios.previewImport': (ids, call) =>
      workers.importing(call, (worker, stage) => worker.call('previewImport', pathsOf(ids), stage)),
    'scenarios.import': async ({ files: ids, ...choice }, call) => {
      const text = await workers.importing(call, (worker, stage) =>
        worker.call('importAsText', pathsOf(ids), choice, stage),
      );
      return hold(`${choice.name || 'imported'}.yaml`, text);
    },
  };
}
