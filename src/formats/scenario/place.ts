import { InputError } from '../../core/input-error.ts';
import { positionAt } from '../text/position.ts';
import { quote } from '../text/wording.ts';
import type { KeyPath } from './yaml-walk.ts';

/** Such as `links[0].channel`. */
export function formatPath(path: KeyPath): string {
  const step = (part: string | number): string =>
    typeof part === 'number' ? `[${part}]` : `.${/^[\w-]{1,60}$/.test(part) ? part : quote(part)}`;
  return path.map(step).join('').replace(/^\./, '');
}

export interface Source {
  text: string;
  file: string;
}

export function faultAt({ text, file }: Source, offset: number, path: KeyPath, reason: string): InputError {
  const key = formatPath(path) || undefined;
  return new InputError(reason, { file, ...positionAt(text, Math.max(0, offset)), key });
}
