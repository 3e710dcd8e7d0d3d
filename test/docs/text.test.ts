// What can be checked of the docs without running anything.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Command } from 'commander';
import { beforeAll, expect, test, vi } from 'vitest';
import { packagePath } from '../../src/main/files/package-root.ts';
import { BLOCK, blocksOf, commandsOf, PAGES, unquoted, wordsOf } from './pages.ts';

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

test.each(PAGES)('every relative link and anchor in %s leads somewhere', (page) => {
  const path = packagePath(page);
  const links = captures(proseOf(path).replace(/`[^`\n]*`/g, ''), /\]\((?!\w+:)([^)\s]+)\)/g);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? resolve(dirname(path), file) : path;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

/** The words after `fadebench`, up to where the shell takes over. A variable stands for a number. */
function argumentsOf(line) {
  const words = wordsOf(line.replace(/\$\w+/g, '1'));
  const end = words.findIndex((word) => /^(\d?>|[|&<;])/.test(word));
  return words.slice(0, end < 0 ? undefined : end).map(unquoted);
}

const commandLines = PAGES.flatMap((page) =>
  commandsOf(page)
    .flat()
    .flatMap((command) => captures(command, /(?:^|[\s'])fadebench (\S.*)/g))
    .map((line) => [page, line]),
);

test('commands stand only in blocks that are marked as shell, where the tests find them', () => {
  const others = PAGES.flatMap((page) => blocksOf(page, '', 'text'));
  expect(others.filter((code) => /^ *(npx |npm |fadebench \w)/m.test(code))).toEqual([]);
});

let program;
const parse = (line) => program.parse(argumentsOf(line), { from: 'user' });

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
