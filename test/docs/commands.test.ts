// Runs the shell blocks of the docs against the built product, page by page, each page in a folder of its own.
import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder, testWith } from '../support/outside.ts';
import { BENCHES } from './benches.ts';
import { commandsOf, PAGES, unquoted, wordsOf } from './pages.ts';
import { NOT_RUN, OUTPUT_OPTIONS, reasonNotToRun, ruleFor, RULES, STAND_INS } from './rules.ts';
import { openTerminal, ownNetwork } from './terminal.ts';

const isShortened = !process.env.FADEBENCH_FULL_DOCS;
const folder = scratchFolder();
const allCommands = PAGES.flatMap((page) => commandsOf(page).flat());

const hostsIn = (line) =>
  [...line.matchAll(/(?::\/\/|addr=|--host )([^\s:,/'"]+)|\b(\d+\.\d+\.\d+\.\d+)\b/g)].map(
    ([, named, numeric]) => named ?? numeric,
  );

/** The line that is typed. `npx` costs as much as a short command, so only the README's are started through it. */
function lineFor(page, command, { shorter }) {
  let line = command.replace(/ &$/, '');
  if (page !== 'README.md') line = line.replace(/^npx /, '');
  for (const [real, standIn] of STAND_INS) line = line.replaceAll(real, standIn);
  const beyondLoopback = hostsIn(line).filter((host) => host !== '127.0.0.1');
  if (beyondLoopback.length > 0) throw new Error(`${beyondLoopback} has no stand-in in rules.ts: ${command}`);
  return isShortened && shorter ? `${line} ${shorter}` : line;
}

function expectOutputs(terminal, line) {
  const words = wordsOf(line).map(unquoted);
  for (const name of words.filter((_, i) => OUTPUT_OPTIONS.includes(words[i - 1]))) {
    const path = terminal.path(name.replace(/^~\//, ''));
    const status = statSync(path);
    expect(status.isDirectory() ? readdirSync(path).length : status.size, `${line}: ${name}`).toBeGreaterThan(
      0,
    );
  }
}

async function expectDone(terminal, { line, rule, job }) {
  const { status, signal, stdout, stderr } = await job.ended;
  if (process.env.FADEBENCH_DEBUG) console.log(`$ ${line}\n${stdout}${stderr}`);
  expect(status ?? signal, `${line}\n${stdout}${stderr}`).toBe(rule.ends ?? 0);
  expect(stdout + stderr, line).toMatch(rule.prints);
  expectOutputs(terminal, line);
}

async function runBlock(terminal, page, commands, check) {
  const staying = [];
  let step;
  for (const command of commands) {
    const rule = ruleFor(command);
    if (!rule) throw new Error(`rules.ts says nothing of: ${command}`);
    const line = lineFor(page, command, rule);
    for (const [words, prepare] of Object.entries(BENCHES[page]?.before ?? {}))
      if (command.includes(words)) await prepare(terminal);
    step = { line, rule, job: terminal.start(line) };
    if (rule.stays) await step.job.printed(rule.prints).then(() => staying.push(step));
    else await expectDone(terminal, step);
  }
  await check?.(terminal, step.job.output.stdout);
  for (const step of staying) {
    step.job.pressCtrlC();
    await expectDone(terminal, step);
  }
}

test('every command is either run, or listed with the reason why not', () => {
  expect(allCommands.length).toBeGreaterThan(60);
  expect(allCommands.filter((command) => !ruleFor(command) === !reasonNotToRun(command))).toEqual([]);
  for (const unknown of ['curl example.org', 'fadebench walk crossing'])
    expect(ruleFor(unknown) ?? reasonNotToRun(unknown)).toBeUndefined();
});

test('every rule, reason and bench is for a command that the docs still have', () => {
  const used = allCommands.map(ruleFor);
  expect(RULES.filter((rule) => !used.includes(rule))).toEqual([]);
  expect(Object.keys(NOT_RUN).filter((start) => !allCommands.some((line) => line.startsWith(start)))).toEqual(
    [],
  );
  expect(Object.keys(BENCHES).filter((page) => !PAGES.includes(page))).toEqual([]);
});

test('a line that names another machine is never made', () => {
  for (const radio of ['uhd:addr=192.0.2.1', 'udp://lab-pc.invalid:47800'])
    expect(() => lineFor('README.md', `fadebench run crossing --radio ${radio}`, {})).toThrow(/no stand-in/);
});

// Unshortened, a page may take as long as it says.
describe('the commands work as written', { timeout: isShortened ? 600_000 : 0 }, () => {
  for (const page of PAGES) {
    const blocks = commandsOf(page)
      .map((commands) => commands.filter((command) => !reasonNotToRun(command)))
      .filter((commands) => commands.length > 0);
    if (blocks.length === 0) continue;
    const { needs = [], prepare, check } = BENCHES[page] ?? {};
    testWith(ownNetwork, ...needs)(page, async () => {
      const terminal = await openTerminal(join(folder, basename(page, '.md')));
      await prepare?.(terminal, { isShortened });
      for (const commands of blocks)
        await runBlock(terminal, page, commands, commands === blocks.at(-1) ? check : undefined);
    });
  }
});
