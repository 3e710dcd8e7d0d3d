import { EventEmitter } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { emptyFrame } from '../../core/basis/frame.ts';
import { regionSOf } from '../../core/budget/budget.ts';
import type { FrameSource } from '../../core/channel.ts';
import { clamp } from '../../core/math/units.ts';
import type { Block, BlockOrder } from './paths-worker.ts';
import type { Plan } from './plan.ts';
import { startWorker } from './start-worker.ts';
import { failureOf } from './worker-failure.ts';

/** A thread begins each block with three surveys more than it would need, so blocks are long. */
const BLOCK = { s: 0.25, bytes: 8 << 20 };

/**
 * Computes a run's paths on several threads, which take blocks of regions in turn. A region depends on its time
 * alone, so the frames are those of one thread, to the bit. Emits `block` when one is done.
 */
export class PathPool extends EventEmitter<{ block: [] }> {
  /** Rejects when a thread fails. */
  readonly failure: Promise<never>;
  /** From the start or a seek until the first blocks are done, so that the clock starts with some in hand. */
  isFilling = true;
  /** The threads' working time over the time emulated, in the block last used. */
  load = 0;
  private readonly idle: Worker[];
  private readonly blockRegions: number;
  private readonly blocksAhead: number;
  private readonly regionMs: number;
  /** In order, from the one in use. */
  private slots: (BlockOrder & { done?: Block })[] = [];
  private nextRegion = 0;
  private reached = 0;

  constructor(
    private readonly plan: Plan,
    private readonly threads: number,
  ) {
    super();
    const { designs, scenario } = plan;
    this.regionMs = 1000 * regionSOf(designs[0]);
    const regionBytes = designs.reduce((sum, { taps, dimensions }) => sum + 8 * taps * dimensions, 0);
    this.blockRegions = Math.ceil(clamp(BLOCK.bytes / regionBytes, 1, (1000 * BLOCK.s) / this.regionMs));
    this.blocksAhead = 2 * threads + Math.ceil(scenario.emulator.leadMs / this.regionMs / this.blockRegions);
    this.idle = Array.from({ length: threads }, () => startWorker('paths-worker', scenario));
    this.failure = Promise.race(this.idle.map((worker) => failureOf(worker, 'paths-worker')));
    this.dispatch();
  }

  /** Makes this the next region, and tells whether its frames are there. */
  reach(region: number): boolean {
    const [slot] = this.slots;
    if (region !== this.reached && region !== this.reached + 1) {
      [this.slots, this.nextRegion, this.isFilling] = [[], region, true];
    } else if (slot && region === slot.first + slot.regions) this.slots.shift();
    this.reached = region;
    this.dispatch();
    const isOrdered = this.slots.length >= this.blocksAhead || this.nextRegion >= this.plan.regions;
    if (this.isFilling && isOrdered && this.slots.every(({ done }) => done)) this.isFilling = false;
    return !this.isFilling && this.slots[0]?.done !== undefined;
  }

  /** It serves the region that was last reached. */
  sourceOf(linkIndex: number, facts: FrameSource['facts']): FrameSource {
    const { taps, dimensions } = this.plan.designs[linkIndex];
    const frame = emptyFrame(taps, dimensions);
    const size = frame.coefficients.length;
    const source = {
      facts,
      compute: (region: number) => {
        const { first, regions, links, busyMs } = this.slots[0].done as Block;
        const [frames, i] = [links[linkIndex], region - first];
        frame.coefficients.set(frames.coefficients.subarray(i * size, (i + 1) * size));
        frame.commonDelaySamples = frames.commonDelays[i];
        frame.region = region;
        source.facts = frames.facts[i];
        this.load = busyMs / (regions * this.regionMs * this.threads);
        return frame;
      },
    };
    return source;
  }

  private dispatch(): void {
    while (
      this.idle.length > 0 &&
      this.slots.length < this.blocksAhead &&
      this.nextRegion < this.plan.regions
    ) {
      const worker = this.idle.pop() as Worker;
      const order = {
        first: this.nextRegion,
        regions: Math.min(this.blockRegions, this.plan.regions - this.nextRegion),
      };
      const slot: PathPool['slots'][number] = { ...order };
      this.slots.push(slot);
      this.nextRegion += order.regions;
      worker.postMessage(order);
      worker.once('message', (block: Block) => {
        slot.done = block;
        this.idle.push(worker);
        this.dispatch();
        this.emit('block');
      });
    }
  }
}
