import { watch } from 'vue';
import { call, link, messageOf } from '../../bench/call.ts';
import { desktop } from '../../bench/transport.ts';
import { notify } from '../../shell/notices.ts';
import { commitTyping } from './document.ts';
import { useEditor } from './editor-store.ts';
import { follow } from './follow.ts';

const STORAGE_KEY = 'fadebench.editor.1';

/** What this window had in the editor before it was reloaded. */
export function lastOpened(): { key: string; id: string } | undefined {
  const [key, id] = sessionStorage.getItem(STORAGE_KEY)?.split('\n') ?? [];
  return key && id ? { key, id } : undefined;
}

/** Gives the bench every unsaved version, and takes it back once it is saved or undone. */
export function keepDrafts(): void {
  const editor = useEditor();
  let kept: unknown;
  watch([() => editor.key, () => editor.file], ([key, file]) =>
    sessionStorage.setItem(STORAGE_KEY, `${key}\n${file?.id}`),
  );

  follow([() => editor.document, () => editor.saved, link], async () => {
    const { key, file, document: draft, isDirty } = editor;
    if (!file || link.value !== 'online') return;
    try {
      if (isDirty) await call('scenarios.keepDraft', { key, id: file.id, revision: file.revision, draft });
      else await call('scenarios.dropDraft', { key });
      kept = draft;
    } catch (error) {
      if (link.value === 'online') notify(`The unsaved edits have no backup: ${messageOf(error)}`, 'warning');
    }
  });

  addEventListener('beforeunload', (event) => {
    commitTyping();
    // The desktop would refuse to close without a word.
    if (!desktop && editor.isDirty && kept !== editor.document) event.preventDefault();
  });
}
