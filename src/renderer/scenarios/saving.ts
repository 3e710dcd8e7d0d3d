import { ref } from 'vue';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import { desktop } from '../bench/transport.ts';
import { notify, notifyError } from '../shell/notices.ts';
import { commitTyping } from './editor/document.ts';
import { useEditor } from './editor/editor-store.ts';
import { ask } from './question.ts';

export const isSaving = ref(false);

const CONFLICTS = {
  exists: { title: 'Replace the file?', text: 'Your scenarios folder already has a file of this name.' },
  changed: {
    title: 'The file has changed on disk',
    text: 'It was changed after you opened it. Replacing it loses those changes.',
  },
};

async function askName(suggested: string): Promise<string | true | undefined> {
  if (desktop) return true;
  const text = 'It goes into your scenarios folder, and appears in the gallery.';
  const field = { label: 'File name', value: suggested };
  return (await ask({ title: 'Save the scenario', text, field, choices: ['Save'] }))?.value;
}

async function saveUntilSettled(underNewName: boolean): Promise<boolean> {
  const editor = useEditor();
  const { file, document: draft, key } = editor;
  if (!file) return false;
  let needsName = underNewName || file.origin === 'bundled' || file.origin === 'unsaved';
  let as: string | true | undefined;
  for (let replace = false; ;) {
    if (needsName) as = await askName(typeof as === 'string' ? as : file.file.replace(/\.ya?ml$/i, ''));
    if (needsName && as === undefined) return false;
    const outcome = await call('scenarios.save', {
      id: file.id,
      revision: file.revision,
      draft,
      as,
      replace,
    });
    if (!outcome) return false;
    if ('saved' in outcome) {
      if (editor.key === key) [editor.file, editor.saved] = [outcome.saved, draft];
      notify(`Saved as ${outcome.path}`, 'good');
      return true;
    }
    const answer = await ask({ ...CONFLICTS[outcome.conflict], choices: ['Replace', 'Use another name'] });
    if (!answer) return false;
    replace = answer.choice === 'Replace';
    needsName = !replace;
  }
}

/** Whether the scenario was saved. */
export async function save(underNewName = false): Promise<boolean> {
  if (isSaving.value) return false;
  commitTyping();
  isSaving.value = true;
  try {
    return await saveUntilSettled(underNewName);
  } catch (error) {
    notifyError(error);
    return false;
  } finally {
    isSaving.value = false;
  }
}

export async function downloadCopy(): Promise<void> {
  const { file, document: draft } = useEditor();
  if (file) await call('scenarios.download', { id: file.id, draft }).then(deliver, notifyError);
}

/** Asks about unsaved edits. Whether the editor may take another scenario. */
export async function mayReplaceEdits(): Promise<boolean> {
  const editor = useEditor();
  commitTyping();
  if (!editor.isDirty) return true;
  const text = `“${editor.name}” has unsaved edits.`;
  const answer = await ask({ title: 'Save your edits?', text, choices: ['Discard', 'Save'] });
  if (!answer || (answer.choice === 'Save' && !(await save()))) return false;
  await call('scenarios.dropDraft', { key: editor.key });
  return true;
}
