import type { Grid } from '../basis/design.ts';
import { clamp, TWO_PI } from '../math/units.ts';
import { type ChannelDemand, type ChannelModel, PathSet } from './path-set.ts';
import { splitStrongest } from './strongest.ts';
import { spanOfTracks, type TracksChannel } from './track-schema.ts';
import { delayNsAt, delayRangeNs, type Segment, segmentsOf } from './track-segments.ts';

const SLOTS = 1024;

/** The segments that touch each of the equal slots into which the tracks' time is cut. */
class Timetable {
  readonly slots: Segment[][] = Array.from({ length: SLOTS }, () => []);
  private readonly slotS: number;

  constructor(channel: TracksChannel, carrierHz: number, startS: number) {
    this.slotS = (spanOfTracks(channel).endS - startS) / SLOTS;
    for (const segment of segmentsOf(channel, carrierHz, startS)) {
      if (segment.untilS <= 0) continue;
      const last = this.slotAt(segment.untilS);
      for (let slot = this.slotAt(segment.fromS); slot <= last; slot++) this.slots[slot].push(segment);
    }
  }

  slotAt(timeS: number): number {
    return clamp(Math.floor(timeS / this.slotS), 0, SLOTS - 1);
  }

  delayRangeNs(slot: number): [number, number] {
    const untilS = slot === SLOTS - 1 ? Infinity : (slot + 1) * this.slotS;
    let [least, most] = [Infinity, -Infinity];
    for (const segment of this.slots[slot]) {
      const [low, high] = delayRangeNs(segment, slot * this.slotS, untilS);
      [least, most] = [Math.min(least, low), Math.max(most, high)];
    }
    return [least, most];
  }
}

/** For the tracks' whole length, so that a shorter run has the same emulator. */
export function trackedDemand(channel: TracksChannel, grid: Grid, startS: number): ChannelDemand {
  const timetable = new Timetable(channel, grid.carrierHz, startS);
  const demand = { delaySpreadNs: 0, maxDopplerHz: 0, minBaseDelayNs: 0, maxBaseDelayNs: 0, drift: true };
  for (const [slot, segments] of timetable.slots.entries()) {
    if (segments.length === 0) continue;
    const [leastNs, mostNs] = timetable.delayRangeNs(slot);
    demand.delaySpreadNs = Math.max(demand.delaySpreadNs, mostNs - leastNs);
    demand.minBaseDelayNs = Math.min(demand.minBaseDelayNs, leastNs);
    demand.maxBaseDelayNs = Math.max(demand.maxBaseDelayNs, mostNs);
    for (const { dopplerHz, chirpHzPerS, lengthS } of segments) {
      const lastHz = dopplerHz + chirpHzPerS * lengthS;
      demand.maxDopplerHz = Math.max(demand.maxDopplerHz, Math.abs(dopplerHz), Math.abs(lastHz));
    }
  }
  return demand;
}

/** A slot's segments, parted by whether their track is among the strongest in it. */
function byStrength(slot: Segment[], count: number): { kept: Segment[]; omitted: Segment[] } {
  if (slot.length <= count) return { kept: slot, omitted: [] };
  const peaks = new Map<number, number>();
  for (const { track, amplitude, amplitudePerS, lengthS } of slot) {
    peaks.set(track, Math.max(peaks.get(track) ?? 0, amplitude, amplitude + amplitudePerS * lengthS));
  }
  const tracks = new Map(splitStrongest([...peaks], ([, peak]) => peak, count).kept);
  return {
    kept: slot.filter(({ track }) => tracks.has(track)),
    omitted: slot.filter(({ track }) => !tracks.has(track)),
  };
}

/** Paths whose delay, gain and Doppler shift are listed over time, as a ray tracer gives them. */
export class TrackedPaths implements ChannelModel {
  readonly paths: PathSet;
  readonly distanceM = undefined;
  readonly sight = undefined;
  private readonly timetable: Timetable;
  private current: { slot: Segment[]; kept: Segment[]; omitted: Segment[] } | undefined;

  constructor(
    channel: TracksChannel,
    grid: Grid,
    startS: number,
    private readonly strongestPaths = Infinity,
  ) {
    this.timetable = new Timetable(channel, grid.carrierHz, startS);
    this.paths = new PathSet(Math.max(1, ...this.timetable.slots.map((slot) => slot.length)));
  }

  update(timeS: number): void {
    const { paths, timetable } = this;
    const slot = timetable.slots[timetable.slotAt(timeS)];
    if (this.current?.slot !== slot) this.current = { slot, ...byStrength(slot, this.strongestPaths) };
    const { kept: segments, omitted } = this.current;
    paths.omittedPower = 0;
    for (const { fromS, untilS, lengthS, amplitude, amplitudePerS } of omitted) {
      if (timeS < fromS || timeS >= untilS) continue;
      paths.omittedPower += (amplitude + amplitudePerS * Math.min(timeS - fromS, lengthS)) ** 2;
    }
    let earliestNs = Infinity;
    for (const segment of segments) {
      if (timeS < segment.fromS || timeS >= segment.untilS) continue;
      earliestNs = Math.min(earliestNs, delayNsAt(segment, timeS));
    }
    paths.count = 0;
    paths.baseDelayNs = Number.isFinite(earliestNs) ? earliestNs : 0;
    for (const segment of segments) {
      if (timeS < segment.fromS || timeS >= segment.untilS) continue;
      const u = timeS - segment.fromS;
      const heldU = Math.min(u, segment.lengthS);
      const cycles = segment.cycles + (segment.dopplerHz + (segment.chirpHzPerS * u) / 2) * u;
      paths.add(
        segment.track,
        segment.amplitude + segment.amplitudePerS * heldU,
        TWO_PI * (cycles % 1),
        delayNsAt(segment, timeS) - earliestNs,
        segment.dopplerHz + segment.chirpHzPerS * heldU,
      );
    }
  }
}
