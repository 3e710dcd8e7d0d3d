import { clamp, dbToAmplitude } from '../math/units.ts';
import { spanOfTracks, type TracksChannel } from './track-schema.ts';

/** The last region is computed whole, so paths that last to the end go on for the longest region. */
const OVERRUN_S = 0.005;

/**
 * A path between two of its points, with u the time since the first:
 *
 *   phase = cycles + dopplerHz·u + chirpHzPerS·u²/2        delay = delayNs + slopeNsPerS·u + bendNsPerS2·u²/2
 */
export interface Segment {
  track: number;
  /** Since the scenario's start. */
  fromS: number;
  untilS: number;
  lengthS: number;
  amplitude: number;
  amplitudePerS: number;
  cycles: number;
  dopplerHz: number;
  chirpHzPerS: number;
  delayNs: number;
  slopeNsPerS: number;
  bendNsPerS2: number;
}

export function delayNsAt(segment: Segment, timeS: number): number {
  const u = timeS - segment.fromS;
  return segment.delayNs + (segment.slopeNsPerS + (segment.bendNsPerS2 * u) / 2) * u;
}

/** The least and the largest delay within a stretch of time. */
export function delayRangeNs(segment: Segment, fromS: number, untilS: number): [number, number] {
  const [first, last] = [Math.max(fromS, segment.fromS), Math.min(untilS, segment.untilS)];
  const turnS = clamp(segment.fromS - (segment.slopeNsPerS / segment.bendNsPerS2 || 0), first, last);
  const delays = [first, turnS, last].map((timeS) => delayNsAt(segment, timeS));
  return [Math.min(...delays), Math.max(...delays)];
}

/**
 * The Doppler shift moves in a straight line, the phase is its integral, and the delay bends with it.
 * What is then missing to the next point's delay, and to its phase (half a cycle at most), is spread evenly.
 */
export function segmentsOf(channel: TracksChannel, carrierHz: number, startS: number): Segment[] {
  const { endS } = spanOfTracks(channel);
  return channel.tracks.flatMap(({ points }, track) => {
    let cycles = (points[0][4] ?? 0) / 360;
    return points.slice(1).map(([timeS, delayNs, gainDb, dopplerHz, phaseDeg], i): Segment => {
      const [beforeS, beforeNs, beforeDb, beforeHz] = points[i];
      const lengthS = timeS - beforeS;
      const reached = cycles + ((beforeHz + dopplerHz) / 2) * lengthS;
      const missing = phaseDeg === undefined ? 0 : phaseDeg / 360 - reached;
      const correction = missing - Math.round(missing);
      const chirpHzPerS = (dopplerHz - beforeHz) / lengthS;
      const bendNsPerS2 = (-chirpHzPerS * 1e9) / carrierHz;
      const segment = {
        track,
        fromS: beforeS - startS,
        untilS: timeS - startS + (timeS === endS ? OVERRUN_S : 0),
        lengthS,
        amplitude: dbToAmplitude(beforeDb),
        amplitudePerS: (dbToAmplitude(gainDb) - dbToAmplitude(beforeDb)) / lengthS,
        cycles,
        dopplerHz: beforeHz + correction / lengthS,
        chirpHzPerS,
        delayNs: beforeNs,
        slopeNsPerS: (delayNs - beforeNs) / lengthS - (bendNsPerS2 * lengthS) / 2,
        bendNsPerS2,
      };
      cycles = (reached + correction) % 1;
      return segment;
    });
  });
}
