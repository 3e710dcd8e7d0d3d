// A document is never changed in place. Versions share what they have in common, so undo costs little.
import type { KeyPath } from '../../../api/scenarios.ts';

export type Values = Record<string, unknown>;

export const isValues = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const getIn = (root: unknown, path: KeyPath): unknown =>
  path.reduce<unknown>((value, step) => (value as Values | undefined)?.[step], root);

/** Undefined removes the key, or the item from its list. */
export function setIn<Root>(root: Root, [step, ...rest]: KeyPath, value: unknown): Root {
  const inner = rest.length > 0 ? setIn(getIn(root, [step]), rest, value) : value;
  if (typeof step === 'number')
    return ((root ?? []) as unknown[]).toSpliced(step, 1, ...(inner === undefined ? [] : [inner])) as Root;
  const entries = Object.entries({ ...root, [step]: inner });
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined)) as Root;
}

export const startsWith = (path: KeyPath, start: KeyPath): boolean =>
  start.every((step, i) => step === path[i]);

export const pathText = (path: KeyPath): string =>
  path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i > 0 ? `.${step}` : step)).join('');

/** The first of "stem 1", "stem 2", … that no item has as its id. */
export function freeId(items: unknown, stem: string): string {
  const taken = new Set(((items ?? []) as Values[]).map(({ id }) => id));
  let number = 1;
  while (taken.has(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

/** A field gives its value when it loses the focus, which a shortcut or a menu does not take from it. */
export function commitTyping(): void {
  const field = document.activeElement;
  if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return;
  field.blur();
  field.focus();
}
