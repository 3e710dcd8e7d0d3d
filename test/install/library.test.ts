import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import * as library from '../../src/core/index.ts';
import { packagePath } from '../../src/main/files/package-root.ts';

const { createChannel, InputError } = library;
const PATH = { delayNs: 137.5, dopplerHz: -830, gainDb: -3, phaseDeg: 40 };
const linkOf = (path, id = 'a') => ({ id, channel: { model: 'paths', paths: [path] } });
const scenarioOf = (...links) => ({ version: 1, durationS: 1, links });

test('the surface is the one that was promised', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'createChannel']);
});

test('the example, on the built package, prints the beat of two paths', () => {
  const text = execFileSync(process.execPath, [packagePath('examples/two-paths.mjs')], { encoding: 'utf8' });
  const rows = text.trim().split('\n').slice(1);
  expect(rows).toHaveLength(8);
  const echo = 10 ** (-6 / 20);
  for (const [timeMs, levelDb] of rows.map((row) => row.split(',').map(Number))) {
    const power = 1 + echo ** 2 + 2 * echo * Math.cos((2 * Math.PI * 500 * timeMs) / 1000);
    expect(Math.abs(levelDb - 10 * Math.log10(power))).toBeLessThan(0.02);
  }
});

test('a piece of a tone from the middle of a run follows the closed form to −60 dB', () => {
  const channel = createChannel(scenarioOf(linkOf({ ...PATH, gainDb: -20 }), linkOf(PATH, 'b')), {
    link: 'b',
  });
  const { sampleRateHz, latencySamples, memorySamples } = channel;
  const [start, count, toneHz] = [7_000_123, 12_000, 3e6];
  const pair = (amplitude, turns) => [Math.cos, Math.sin].map((f) => amplitude * f(2 * Math.PI * turns));
  const times = Array.from({ length: count }, (_, n) => (start + n) / sampleRateHz);
  const lagS = latencySamples / sampleRateHz + PATH.delayNs * 1e-9;
  const gain = 10 ** (PATH.gainDb / 20);
  const wanted = times.flatMap((t) =>
    pair(gain, PATH.phaseDeg / 360 + PATH.dopplerHz * t + toneHz * (t - lagS)),
  );

  const input = Float32Array.from(times.flatMap((t) => pair(1, toneHz * t)));
  const { output, droppedPowerShare } = channel.apply(input, start);
  const errors = wanted.map((value, i) => Math.abs(value - output[i])).slice(2 * memorySamples);
  expect(Math.max(...errors)).toBeLessThan(gain * 1e-3);
  expect(droppedPowerShare).toBe(0);
});

test('a path turns with its Doppler shift', () => {
  const [path] = createChannel(scenarioOf(linkOf(PATH))).pathsAt(1e-4);
  for (const [key, value] of Object.entries({ ...PATH, phaseDeg: 40 - 360 * 830e-4 }))
    expect(path[key], key).toBeCloseTo(value, 3);
});

test('bad input is refused by name', () => {
  const good = scenarioOf(linkOf(PATH));
  const bad = () => createChannel(scenarioOf(linkOf({ ...PATH, delayNs: 'far' })));
  expect(bad).toThrow(InputError);
  expect(bad).toThrow(/^links\[0\]\.channel\.paths\[0\]\.delayNs: /);
  expect(() => createChannel(scenarioOf(linkOf(PATH), linkOf(PATH)))).toThrow(/used twice/);
  expect(() => createChannel(good, { link: 'b' })).toThrow('link: must be one of ["a"]');
  const channel = createChannel(good);
  expect(() => channel.pathsAt(NaN)).toThrow(RangeError);
  expect(() => channel.apply(new Float32Array(3))).toThrow(TypeError);
  expect(() => channel.apply(new Float32Array(4), channel.sampleRateHz - 1)).toThrow(RangeError);
});
