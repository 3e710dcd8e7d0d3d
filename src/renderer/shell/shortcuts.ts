import { onScopeDispose, shallowReactive } from 'vue';
import type { MenuAction } from '../../api/wire.ts';
import { desktop } from '../bench/transport.ts';

export interface Shortcut {
  /** Such as `Space`, `B`, `Shift+R` or `Ctrl+S`. Ctrl is ⌘ on a Mac. */
  keys: string;
  what: string;
  action(): unknown;
  /** The native menu's item that does the same. */
  menu?: MenuAction['type'];
}

/** Those of the shell and of the screen in view. */
export const shortcuts = shallowReactive(new Set<Shortcut>());

export function useShortcuts(list: Shortcut[]): void {
  for (const shortcut of list) shortcuts.add(shortcut);
  onScopeDispose(() => list.forEach((shortcut) => shortcuts.delete(shortcut)));
}

function keysOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const name =
    altKey && /^Digit/.test(code)
      ? code.slice(5)
      : key === ' '
        ? 'Space'
        : key.length > 1
          ? key
          : key.toUpperCase();
  const shift = shiftKey && /^[A-Z]/.test(name);
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shift && 'Shift', name].filter(Boolean).join('+');
}

/** Whether the focused control has its own use for these keys. */
function isTaken(keys: string, target: Element): boolean {
  const isText = target.matches('textarea, select, input:not([type=checkbox], [type=radio], [type=range])');
  if (isText) return !/^(Ctrl|Alt)\+/.test(keys) || /^Ctrl\+(Shift\+)?([ACVXYZ]|Arrow\w+)$/.test(keys);
  if (keys === 'Space' || keys === 'Enter')
    return target.matches('button, a, summary, input:not([type=range])');
  return /Arrow|Home|End/.test(keys) && target.matches('input');
}

function run(matches: (shortcut: Shortcut) => boolean): boolean {
  const shortcut = document.querySelector('dialog[open]') ? undefined : [...shortcuts].findLast(matches);
  shortcut?.action();
  return shortcut !== undefined;
}

addEventListener('keydown', (event) => {
  const keys = event.key ? keysOf(event) : '';
  if (event.defaultPrevented || (event.target instanceof Element && isTaken(keys, event.target))) return;
  if (event.repeat && !/Arrow|^Ctrl\+(Shift\+)?Z$/.test(keys)) return;
  if (run((shortcut) => shortcut.keys === keys)) event.preventDefault();
});
desktop?.onMenu(({ type }) => run(({ menu }) => menu === type));
