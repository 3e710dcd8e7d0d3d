import { onTestFinished } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { CoreModel } from '../../src/core/fpga/model.ts';
import { USUAL_BUILD } from '../../src/core/fpga/sizes.ts';
import { sampleWord } from '../../src/core/fpga/words.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { REQUESTS, SimulatedCore } from '../../src/main/fpga/simulator.ts';
import { tool } from '../support/outside.ts';

export const verilator = [tool('verilator'), tool('g++'), tool('make')];

export const channelOf = async (name) => new Channel((await loadScenario(name)).scenario);

const whole = (random, low, high) => Math.floor(random.uniform(low, high + 1));

export const randomSamples = (random, count, peak = 32767) =>
  Int32Array.from({ length: count }, () =>
    sampleWord(whole(random, -peak - 1, peak), whole(random, -peak - 1, peak)),
  );

export const randomBasis = (random, { dimensions, regionSamples }) =>
  Array.from({ length: dimensions }, () =>
    Int32Array.from({ length: regionSamples }, () => whole(random, -65536, 65536)),
  );

/** A frame's words, written from docs/fpga.md. */
export const frameWords = (region, delay, shift, mantissas) =>
  Int32Array.from([
    2 ** 30 + region,
    2 ** 31 + shift * 65536 + delay,
    ...mantissas.map((m) => m & 0x1ffffff),
  ]);

export const randomFrame = (
  random,
  { taps, dimensions },
  region,
  maxDelay = 50,
  shift = whole(random, 22, 26),
) =>
  frameWords(
    region,
    whole(random, 0, maxDelay),
    shift,
    Array.from({ length: 2 * taps * dimensions }, () => whole(random, -(2 ** 24), 2 ** 24 - 1)),
  );

/** The Verilog and the model side by side. `both` makes one call on each. */
export async function corePair(build = USUAL_BUILD) {
  const rtl = new SimulatedCore(await SimulatedCore.build(build), build);
  onTestFinished(() => rtl.close());
  const model = new CoreModel(rtl.limits);
  const both = (method, ...args) => Promise.all([rtl, model].map((core) => core[method](...args)));
  /** Gives what both gave, and throws at the first sample in which they differ. */
  async function filter(samples) {
    const [got, wanted] = await both('filter', samples);
    const at = wanted.findIndex((word, n) => word !== got[n]);
    const hex = (word) => (word >>> 0).toString(16);
    if (at >= 0) throw new Error(`sample ${at}: the RTL gives ${hex(got[at])}, the model ${hex(wanted[at])}`);
    return got;
  }
  async function counts() {
    await rtl.ask([REQUESTS.idle, 5000]);
    const [got, wanted] = await both('counts');
    if (JSON.stringify(Object.entries(got).sort()) === JSON.stringify(Object.entries(wanted).sort()))
      return got;
    throw new Error(`the RTL counts ${JSON.stringify(got)}, the model ${JSON.stringify(wanted)}`);
  }
  return { rtl, model, both, filter, counts };
}
