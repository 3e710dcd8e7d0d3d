import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/input-error.ts';
import { applyToFile } from '../../src/main/applying/apply.ts';
import { meanPower, noise } from '../basis/truth.ts';
import { pathsDocument, prepare, readPairs } from './files.ts';

const ONE_PATH = pathsDocument([{ delayNs: 137.5, dopplerHz: -830 }]);
const SHORT = noise(2 * 6000, 'short');
/** More than one chunk, so that output has been written before its end is read. */
const LONG = noise(2 * 300_000, 'long');

const BRIEF_DRIVE = {
  version: 1,
  scene: {
    vehicles: [
      {
        id: 'car',
        waypoints: [
          [5, 0, 0],
          [5.01, 0.1, 0],
        ],
      },
    ],
  },
  links: [{ tx: { vehicle: 'car' }, rx: { position: [50, 0] }, channel: { model: 'geometric' } }],
};

async function expectRefusal(options, message) {
  const error = await applyToFile(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
}

test('an empty input gives an empty output', async () => {
  const { options } = prepare(ONE_PATH, '');
  expect(await applyToFile(options)).toMatchObject({ samples: 0, regions: 0, latencySamples: 3 });
  expect(readFileSync(options.output).length).toBe(0);
});

test('an old output is replaced, a missing folder is made, and progress rises to 1', async () => {
  const { folder, options } = prepare(ONE_PATH, LONG);
  writeFileSync(options.output, 'old');
  const shares = [];
  await applyToFile({ ...options, onProgress: (share) => shares.push(share) });
  expect(shares).toEqual([expect.closeTo(0.89, 1), 1]);
  const elsewhere = join(folder, 'new', 'out.cf32');
  await applyToFile({ ...options, output: elsewhere });
  expect(readFileSync(options.output).equals(readFileSync(elsewhere))).toBe(true);
  expect(readPairs(elsewhere).length).toBe(LONG.length);
});

test('the seed decides the output of a bundled geometric scenario', async () => {
  const { options } = prepare({}, SHORT);
  const outputWith = async (seed) => {
    await applyToFile({ ...options, scenario: 'highway', seed });
    return readFileSync(options.output);
  };
  const first = await outputWith(7);
  expect(first.equals(await outputWith(7))).toBe(true);
  expect(first.equals(await outputWith(8))).toBe(false);
});

test('a link is chosen by its name', async () => {
  const link = (id, gainDb) => ({ id, channel: { model: 'paths', paths: [{ gainDb }] } });
  const { options } = prepare({ version: 1, links: [link('up', 0), link('down', -20)] }, SHORT);
  await applyToFile({ ...options, link: 'down' });
  expect(meanPower(readPairs(options.output)) / meanPower(SHORT)).toBeCloseTo(0.01, 4);
  await expectRefusal({ ...options, link: 'left' }, /scenario\.yaml: --link: .*"left".*"up", "down"/);
});

test('an input may last exactly as long as the vehicles exist', async () => {
  const { options } = prepare(BRIEF_DRIVE, LONG.subarray(0, 2 * 200_000));
  expect((await applyToFile(options)).samples).toBe(200_000);
});

test.each([
  ['half a pair', ONE_PATH, SHORT.subarray(1), /in\.cf32: 47996 bytes are not a whole number/],
  ['NaN', ONE_PATH, LONG.with(2 * 299_000 + 1, NaN), /in\.cf32: sample 299000: Q is NaN/],
  ['infinity', ONE_PATH, SHORT.with(0, -Infinity), /in\.cf32: sample 0: I is -Infinity/],
  ['an overflow', pathsDocument([{ gainDb: 60 }]), SHORT.with(20, 1e38), /in\.cf32: sample \d+: .*overflows/],
  [
    'an input that outlasts the vehicles',
    BRIEF_DRIVE,
    LONG,
    /in\.cf32: sample 200000: .* 0\.01 s .*vehicles/,
  ],
  [
    'a channel that cannot be built',
    pathsDocument([{}], { emulator: { coefficientBits: 16, errorTargetDb: -90 } }),
    SHORT,
    /scenario\.yaml:4:\d+: emulator\.coefficientBits: /,
  ],
])('%s is refused, and the old output stays', async (_, document, input, message) => {
  const { folder, options } = prepare(document, input);
  writeFileSync(options.output, 'old');
  await expectRefusal(options, message);
  expect(readFileSync(options.output, 'utf8')).toBe('old');
  expect(readdirSync(folder).sort()).toEqual(['in.cf32', 'out.cf32', 'scenario.yaml']);
});

test('bad paths and a bad seed are refused', async () => {
  const { folder, options } = prepare(ONE_PATH, SHORT);
  await expectRefusal({ ...options, input: join(folder, 'none') }, /none: no such file/);
  await expectRefusal({ ...options, input: folder }, /is a folder/);
  await expectRefusal({ ...options, output: folder }, /is a folder/);
  await expectRefusal({ ...options, output: join(options.input, 'out') }, /is a file, not a folder/);
  await expectRefusal({ ...options, output: options.input }, /--out: this is the input itself/);
  await expectRefusal({ ...options, output: options.scenario }, /--out: this is the scenario itself/);
  await expectRefusal({ ...options, seed: 1.5 }, /--seed/);
  expect(readdirSync(folder).sort()).toEqual(['in.cf32', 'scenario.yaml']);
});

test('an abort leaves no output', async () => {
  const { folder, options } = prepare(ONE_PATH, LONG);
  const stop = new AbortController();
  const applying = applyToFile({ ...options, signal: stop.signal, onProgress: () => stop.abort() });
  await expect(applying).rejects.toMatchObject({ name: 'AbortError' });
  expect(readdirSync(folder).sort()).toEqual(['in.cf32', 'scenario.yaml']);
});

describe.skipIf(process.platform === 'win32')('links and pipes', () => {
  function pipeIn(folder, name) {
    execFileSync('mkfifo', [join(folder, name)]);
    return join(folder, name);
  }

  test('a symbolic link is followed', async () => {
    const { folder, options } = prepare(ONE_PATH, SHORT);
    symlinkSync(options.input, join(folder, 'alias'));
    await expectRefusal({ ...options, output: join(folder, 'alias') }, /the input itself/);
    writeFileSync(join(folder, 'target'), 'old');
    symlinkSync(join(folder, 'target'), options.output);
    await applyToFile(options);
    expect(lstatSync(options.output).isSymbolicLink()).toBe(true);
    expect(readPairs(join(folder, 'target')).length).toBe(SHORT.length);
  });

  test('from pipe to pipe gives the same bytes as from file to file', async () => {
    const { folder, options } = prepare(ONE_PATH, LONG);
    await applyToFile(options);
    const [input, output] = [pipeIn(folder, 'source'), pipeIn(folder, 'sink')];
    const [piped] = await Promise.all([
      readFile(output),
      writeFile(input, LONG),
      applyToFile({ ...options, input, output }),
    ]);
    expect(piped.equals(readFileSync(options.output))).toBe(true);
    expect(lstatSync(output).isFIFO()).toBe(true);
  });

  test.each([
    ['ends inside a pair', ONE_PATH, SHORT.subarray(1), /not a whole number/],
    [
      'outlasts the planned drift',
      pathsDocument([{ dopplerHz: 900 }], { drift: true, durationS: 0.001 }),
      LONG.subarray(0, 2 * 20_001),
      /sample 20000: .*durationS/,
    ],
  ])('a pipe that %s is refused', async (_, document, samples, message) => {
    const { folder, options } = prepare(document, '');
    const input = pipeIn(folder, 'source');
    await Promise.all([writeFile(input, samples), expectRefusal({ ...options, input }, message)]);
  });
});
