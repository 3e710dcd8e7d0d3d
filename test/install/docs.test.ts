import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Command } from 'commander';
import { beforeAll, expect, test, vi } from 'vitest';
import { packagePath } from '../../src/main/files/package-root.ts';

const BLOCK = /^ *```(\w*)\n([^]*?)^ *```$/gm;
const pages = ['README.md', ...readdirSync(packagePath('docs')).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md'),
);
const textOf = (path) => readFileSync(path, 'utf8');
const proseOf = (path) => textOf(path).replace(BLOCK, '');
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** As GitHub makes them. */
const anchorsOf = (path) =>
  captures(proseOf(path), /^#+ (.*)$/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('every relative link and anchor in %s leads somewhere', (page) => {
  const path = packagePath(page);
  const links = captures(proseOf(path).replace(/`[^`\n]*`/g, ''), /\]\((?!\w+:)([^)\s]+)\)/g);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? resolve(dirname(path), file) : path;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

/** The words after `fadebench`, up to where the shell takes over. */
function wordsOf(line) {
  const words = line.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g);
  const end = words.findIndex((word) => /^(\d?>|[#|&<;])/.test(word));
  return words
    .slice(0, end < 0 ? undefined : end)
    .map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
}

const commandLines = pages.flatMap((page) =>
  [...textOf(packagePath(page)).matchAll(BLOCK)]
    .filter(([, language]) => ['sh', 'bash', ''].includes(language))
    .flatMap(([, , code]) => captures(code.replace(/\\\n/g, ' '), /(?:^|\s)fadebench +(\S.*)/gm))
    .map((line) => [page, line]),
);

let program;
const parse = (line) => program.parse(wordsOf(line), { from: 'user' });

// The real parser, with every action taken out.
beforeAll(async () => {
  const start = vi.spyOn(Command.prototype, 'parseAsync').mockResolvedValue(undefined);
  await import('../../src/main/cli/main.ts');
  [program] = start.mock.contexts;
  start.mockRestore();
  const disarm = (command) => {
    command.configureOutput({ outputError: () => undefined });
    if (command.commands.length === 0) command.action(() => undefined);
    command.commands.forEach(disarm);
  };
  disarm(program);
});

test('the check finds command lines, and refuses wrong ones', () => {
  expect(commandLines.length).toBeGreaterThan(20);
  expect(() => parse('walk crossing')).toThrow(/unknown command/);
  expect(() => parse('run crossing --quick')).toThrow(/unknown option/);
  expect(() => parse('apply crossing')).toThrow(/required option/);
});

test.each(commandLines)('%s: the command line accepts "%s"', (_, line) => {
  expect(() => parse(line)).not.toThrow();
});
