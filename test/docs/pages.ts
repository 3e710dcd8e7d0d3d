// The README and docs/*.md, as the tests read them.
import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../src/main/files/package-root.ts';

export const BLOCK = /^ *```(\w*)\n([^]*?)^ *```$/gm;
const WORD = /(?:'[^']*'|"[^"]*"|[^\s'"])+/g;

export const PAGES = ['README.md', ...readdirSync(packagePath('docs')).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md'),
);

/** The code of a page's blocks in these languages. */
export const blocksOf = (page, ...languages) =>
  [...readFileSync(packagePath(page), 'utf8').matchAll(BLOCK)]
    .filter(([, language]) => languages.includes(language))
    .map(([, , code]) => code);

/** A line's words with their quotes, up to a comment. */
export function wordsOf(line) {
  const words = line.match(WORD) ?? [];
  const comment = words.findIndex((word) => word.startsWith('#'));
  return comment < 0 ? words : words.slice(0, comment);
}

export const unquoted = (word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2');

/** For each shell block of a page, its commands: each on one line, and without comments. */
export const commandsOf = (page) =>
  blocksOf(page, 'sh', 'bash', 'shell', 'console').map((code) =>
    code
      .replaceAll('\\\n', ' ')
      .split('\n')
      .map((line) => wordsOf(line).join(' '))
      .filter(Boolean),
  );
