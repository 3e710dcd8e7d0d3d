// A thread of the `PathPool`.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Channel, type RegionFacts } from '../../core/channel.ts';
import type { Scenario } from '../../core/scenario/schema.ts';

export interface BlockOrder {
  first: number;
  regions: number;
}

/** The frames of consecutive regions. */
export interface Block extends BlockOrder {
  links: { coefficients: Float32Array<ArrayBuffer>; commonDelays: number[]; facts: RegionFacts[] }[];
  busyMs: number;
}

const pool = parentPort as MessagePort;
const scenario = workerData as Scenario;
const channels = scenario.links.map((_, i) => new Channel(scenario, i));

function framesOf(channel: Channel, { first, regions }: BlockOrder): Block['links'][number] {
  const size = 2 * channel.design.taps * channel.design.dimensions;
  const frames: Block['links'][number] = {
    coefficients: new Float32Array(regions * size),
    commonDelays: [],
    facts: [],
  };
  for (let i = 0; i < regions; i++) {
    const frame = channel.compute(first + i);
    frames.coefficients.set(frame.coefficients, i * size);
    frames.commonDelays.push(frame.commonDelaySamples);
    frames.facts.push({ ...channel.facts });
  }
  return frames;
}

pool.on('message', (order: BlockOrder) => {
  const startMs = performance.now();
  const links = channels.map((channel) => framesOf(channel, order));
  const block: Block = { ...order, links, busyMs: performance.now() - startMs };
  pool.postMessage(
    block,
    links.map(({ coefficients }) => coefficients.buffer),
  );
});
