import type { Statistics } from '../../api/records.ts';
import { wilsonInterval } from '../../core/analysis/wilson.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { FrameStore, TimeRange } from './frame-store.ts';

/** RSSI is recorded in hundredths of a dB, so counting them gives the median without a sort. */
const LEVELS = { lowestDbm: -200, perDb: 100, count: 35_000 };

function medianDbm(counts: Float64Array, total: number): number {
  const nth = (rank: number): number => {
    let seen = 0;
    return counts.findIndex((count) => (seen += count) > rank);
  };
  return (
    LEVELS.lowestDbm + (nth(Math.floor((total - 1) / 2)) + nth(Math.floor(total / 2))) / 2 / LEVELS.perDb
  );
}

export function statisticsOf(store: FrameStore, range: TimeRange): Statistics {
  const [first, end] = store.bucketsIn(range);
  const [sent, received] = [store.sentIn(first, end), store.receivedIn(first, end)];
  const counts = new Float64Array(LEVELS.count);
  let [levels, sum, min, max, gapS] = [0, 0, Infinity, -Infinity, 0];
  let heardS = store.timeS[first];
  for (let i = first; i < end; i++) {
    gapS = Math.max(gapS, store.timeS[i] - heardS);
    if (store.receivedIn(i, i + 1) > 0) heardS = store.timeS[i];
    if (store.levels[i] === 0) continue;
    const step = Math.round((store.meanRssiDbm[i] - LEVELS.lowestDbm) * LEVELS.perDb);
    counts[Math.min(LEVELS.count - 1, Math.max(0, step))] += store.levels[i];
    levels += store.levels[i];
    sum += store.levels[i] * store.meanRssiDbm[i];
    min = Math.min(min, store.minRssiDbm[i]);
    max = Math.max(max, store.maxRssiDbm[i]);
  }
  const level = (dbm: number): number | null => (levels > 0 ? roundTo(dbm, 3) : null);
  return {
    framesSent: sent,
    framesReceived: received,
    ...(store.lossUnknown && { lossUnknown: true }),
    per: sent > 0 && !store.lossUnknown ? (sent - received) / sent : null,
    perInterval: sent > 0 && !store.lossUnknown ? wilsonInterval(sent - received, sent) : null,
    meanRssiDbm: level(sum / levels),
    minRssiDbm: level(min),
    medianRssiDbm: level(medianDbm(counts, levels)),
    maxRssiDbm: level(max),
    longestGapS: sent > 0 ? roundTo(gapS, 6) : null,
    framesPerBucket: store.framesPerBucket,
  };
}
