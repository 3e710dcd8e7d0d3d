import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/main/files/package-root.ts';

const UNITS = { '': 1, kB: 2 ** 10, MB: 2 ** 20, km: 1000 };
const textOf = (path) => readFileSync(packagePath('docs', path), 'utf8');

test('each figure in the table of input limits is that of the constant that it links to', () => {
  const page = textOf('input-limits.md');
  const stated = [...page.matchAll(/\[([\d,]+) ?(\w*)\]\[([\w-]+)\]/g)].map(([, digits, unit, label]) => [
    label,
    digits.replaceAll(',', '') * UNITS[unit],
  ]);
  const coded = [...page.matchAll(/^\[([\w-]+)\]: (\S+) '(\w+)'$/gm)].map(([, label, path, name]) => {
    const value = new RegExp(`const ${name} = ([^;]+);`).exec(textOf(path))?.[1];
    return [label, value && runInNewContext(value)];
  });
  expect(stated.length).toBeGreaterThan(50);
  expect(stated).toEqual(coded);
});
