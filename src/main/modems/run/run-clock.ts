import { hostTimeS } from '../host-clock.ts';
import type { ChannelSample, ClockReading } from './channel-trace.ts';

/** Further back than any modem's frame can be late. */
const KEPT_S = 15;

/** The index of the last item that is not after `time`, or −1. */
function lastAt<Item>(items: readonly Item[], time: number, timeOf: (item: Item) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function forget<Item>(items: Item[], before: number, timeOf: (item: Item) => number): void {
  if (items.length > 0 && timeOf(items[0]) < before - 2 * KEPT_S)
    items.splice(0, lastAt(items, before - KEPT_S, timeOf));
}

/** The recent past of a run: its clock against the host's, and the channel of each link. */
export class RunClock {
  private readonly readings: ClockReading[] = [];
  private readonly samples: ChannelSample[][];

  constructor(links: number) {
    this.samples = Array.from({ length: links }, () => []);
  }

  /** The host's time up to which the run's clock is known. */
  get knownUntilS(): number {
    return this.readings.at(-1)?.hostS ?? -Infinity;
  }

  /** The run's time up to which the channel is known. */
  get tracedUntilS(): number {
    return this.samples[0].at(-1)?.elapsedS ?? -Infinity;
  }

  add(samples: readonly ChannelSample[], reading: ClockReading | undefined): void {
    for (const sample of samples) this.samples[sample.linkIndex].push(sample);
    if (reading) this.readings.push(reading);
    // Software radios set their own pace, so all that is known is when their samples were played.
    else if (samples.length > 0)
      this.readings.push({ hostS: hostTimeS(), elapsedS: this.tracedUntilS, running: true });
    forget(this.readings, this.knownUntilS, ({ hostS }) => hostS);
    for (const link of this.samples) forget(link, this.tracedUntilS, ({ elapsedS }) => elapsedS);
  }

  /** `running` is false before the run, in a pause and after it; `elapsedS` is then where the clock stands. */
  at(hostS: number): { elapsedS: number; running: boolean } {
    const i = lastAt(this.readings, hostS, (reading) => reading.hostS);
    const [before, after] = [this.readings[i], this.readings[i + 1]] as (ClockReading | undefined)[];
    const stoodS = before?.elapsedS ?? 0;
    const from = before?.running ? before : after?.running ? after : undefined;
    const elapsedS = from ? from.elapsedS + hostS - from.hostS : -Infinity;
    if (!(elapsedS >= stoodS)) return { elapsedS: stoodS, running: false };
    return after && elapsedS > after.elapsedS ? after : { elapsedS, running: true };
  }

  nearestSample(link: number, elapsedS: number): ChannelSample | undefined {
    const samples = this.samples[link];
    const i = Math.max(
      0,
      lastAt(samples, elapsedS, (sample) => sample.elapsedS),
    );
    const [before, after] = [samples[i], samples[i + 1] ?? samples[i]];
    return before && after.elapsedS - elapsedS < elapsedS - before.elapsedS ? after : before;
  }
}
