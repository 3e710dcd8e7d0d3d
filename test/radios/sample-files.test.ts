import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromSc16, Sc16Encoder } from '../../src/formats/sc16/sc16.ts';
import { applyToFile } from '../../src/main/applying/apply.ts';
import { scenarioFile } from '../support/cli.ts';
import { python, scratchFolder, testWith } from '../support/outside.ts';
import { fadingLink, largestError, noiseFile, readPairs } from './support.ts';

const folder = scratchFolder();
const gnuradio = python('gnuradio.blocks');
const at = (name) => join(folder, name);
const scenario = scenarioFile(folder, { links: [fadingLink(-80)] });
const input = noiseFile(folder, 'input.cf32', 300_000);
const apply = (from, to, more) => applyToFile({ scenario, input: from, output: at(to), ...more });

function recording(name, global, captures = []) {
  const meta = { global: { 'core:datatype': 'cf32_le', 'core:version': '1.0.0', ...global }, captures };
  writeFileSync(at(`${name}.sigmf-meta`), JSON.stringify(meta));
  writeFileSync(at(`${name}.sigmf-data`), Buffer.alloc(80));
  return at(`${name}.sigmf-meta`);
}

test('every sc16 word survives the way to floats and back', () => {
  const property = fc.property(fc.int16Array(), (words) => {
    const [pairs, encoder] = [new Float32Array(words.length), new Sc16Encoder()];
    fromSc16(words, pairs);
    expect([encoder.encode(pairs), encoder.clippedSamples]).toEqual([words, 0]);
  });
  fc.assert(property, { seed: 1 });
});

testWith(gnuradio)(
  "sc16 from and to GNU Radio's converters gives the float result to half a step",
  async () => {
    const convert = (block, size, from, to) =>
      gnuradio.run(
        `from gnuradio import blocks, gr
graph = gr.top_block()
graph.connect(blocks.file_source(${size}, input[0]), blocks.${block}, blocks.file_sink(${size === 8 ? 2 : 8}, input[1]))
graph.run()
print(0)`,
        [from, at(to)],
      );
    convert('complex_to_interleaved_short(False, 32767)', 8, input, 'in.sc16');
    await apply(input, 'wanted.cf32', { gainDb: 80 });
    expect((await apply(at('in.sc16'), 'out.sc16', { gainDb: 80 })).warnings).toEqual([]);
    convert('interleaved_short_to_complex(False, False, 32767)', 2, at('out.sc16'), 'got.cf32');
    expect(largestError(readPairs(at('got.cf32')), readPairs(at('wanted.cf32')))).toBeLessThan(0.51 / 32767);
  },
);

test('an sc16 output that is faint or clips names the gain that fits', async () => {
  const [faint] = (await apply(input, 'faint.sc16')).warnings;
  const [clipped] = (await apply(input, 'loud.sc16', { gainDb: 100 })).warnings;
  expect([faint, clipped]).toEqual([
    expect.stringMatching(/peaks at only/),
    expect.stringMatching(/clipped/),
  ]);
  const gainDb = Number(/--gain-db (\d+)/.exec(faint)[1]);
  expect(clipped).toContain(`--gain-db ${gainDb} `);
  expect((await apply(input, 'fit.sc16', { gainDb })).warnings).toEqual([]);
});

test('a SigMF recording says its format and rate, and is read by either name', async () => {
  await apply(input, 'made.sigmf-meta', { outputFormat: 'sc16', gainDb: 80 });
  expect(JSON.parse(readFileSync(at('made.sigmf-meta'), 'utf8'))).toMatchObject({
    global: { 'core:datatype': 'ci16_le', 'core:sample_rate': 20e6 },
    captures: [{ 'core:sample_start': 0, 'core:frequency': 5.9e9 }],
  });
  expect((await apply(at('made.sigmf-data'), 'again.cf32')).samples).toBe(300_000);
  await expect(apply(at('made.sigmf-data'), 'made.sigmf-meta')).rejects.toThrow(/the input itself/);
  const elsewhere = recording('elsewhere', {}, [{ 'core:frequency': 915e6 }]);
  expect((await apply(elsewhere, 'elsewhere.cf32')).warnings[0]).toMatch(/recorded at 915 MHz/);
});

test.each([
  [{ 'core:sample_rate': 10e6 }, /sample_rate: the recording has 10 MS\/s and the scenario 20/],
  [{ 'core:datatype': 'cu8' }, /datatype: "cu8" is neither/],
  [{ 'core:num_channels': 2 }, /one channel/],
  [{ 'core:trailing_bytes': 8 }, /nothing but samples/],
])('a recording with %j is refused', async (global, cause) => {
  await expect(apply(recording('bad', global), 'never.cf32')).rejects.toThrow(cause);
  expect(existsSync(at('never.cf32'))).toBe(false);
});
