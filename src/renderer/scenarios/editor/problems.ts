import type { KeyPath, ScenarioCheck } from '../../../api/scenarios.ts';
import { SCENE_LISTS, sceneSelection } from '../drawing/shapes.ts';
import { sentenceOf, withUnit, wordingOf } from '../form/wording.ts';
import { type Tab, useEditor } from './editor-store.ts';

const TABS: Partial<Record<string, Tab>> = {
  radio: 'Radio',
  emulator: 'Radio',
  links: 'Links',
  scene: 'Scene',
};

/** The top-level keys that have a tab of their own. All others are under General. */
export const TABBED_KEYS = Object.keys(TABS);

export const tabOf = ([key]: KeyPath): Tab => TABS[key] ?? 'General';

/** With its place in the words of the form, which counts rows from 1. */
export function problemText({ path, message }: ScenarioCheck['problems'][number]): string {
  const steps = path.map((step) => (typeof step === 'number' ? String(step + 1) : withUnit(wordingOf(step))));
  const cause = sentenceOf(message, wordingOf(String(path.at(-1))).scale);
  return steps.length > 0 ? `${steps.join(' › ')}: ${cause}` : cause;
}

/** Brings the field at `path` into the form. */
export function reveal(path: KeyPath): void {
  const editor = useEditor();
  const list = SCENE_LISTS.find((name) => path[0] === 'scene' && name === path[1]);
  editor.tab = tabOf(path);
  if (path[0] === 'links' && typeof path[1] === 'number') editor.link = path[1];
  if (path[0] === 'scene')
    editor.selection = list && typeof path[2] === 'number' ? sceneSelection(list, path[2]) : null;
}
