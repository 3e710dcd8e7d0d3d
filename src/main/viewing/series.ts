import { PER_WINDOW_FRAMES, type Series } from '../../api/records.ts';
import { NO_PATH_GAIN_DB } from '../../formats/run/frame-row.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { FrameStore, TimeRange } from './frame-store.ts';

/** Fewer would make PER against distance jump between 0 and 100 %. */
const MIN_FRAMES_PER_DISTANCE_BIN = 20;
/** Below this, with any transmit power, there is no path to show. */
const MIN_EXPECTED_DBM = NO_PATH_GAIN_DB + 60;

class Bin {
  buckets = 0;
  xSum = 0;
  sent = 0;
  received = 0;
  levels = 0;
  rssiSum = 0;
  min = Infinity;
  max = -Infinity;
  expected = 0;
  expectedSum = 0;

  add(store: FrameStore, i: number, x: number): void {
    this.buckets++;
    this.xSum += x;
    if (store.expectedDbm[i] > MIN_EXPECTED_DBM) {
      this.expected++;
      this.expectedSum += store.expectedDbm[i];
    }
    this.levels += store.levels[i];
    this.rssiSum += store.levels[i] * store.meanRssiDbm[i];
    if (store.minRssiDbm[i] < this.min) this.min = store.minRssiDbm[i];
    if (store.maxRssiDbm[i] > this.max) this.max = store.maxRssiDbm[i];
  }
}

/** Bins lie on a grid from the first frame, so that a chart does not shimmer as it scrolls. */
function timeBins(store: FrameStore, first: number, end: number, count: number): Bin[] {
  const size = 2 ** Math.max(0, Math.ceil(Math.log2((end - first) / count)));
  const window = Math.max(size, Math.ceil(PER_WINDOW_FRAMES / store.framesPerBucket));
  const bins: Bin[] = [];
  for (let start = first - (first % size); start < end; start += size) {
    const bin = new Bin();
    const stop = Math.min(start + size, end);
    for (let i = start; i < stop; i++) bin.add(store, i, store.timeS[i]);
    bin.sent = store.sentIn(Math.max(0, stop - window), stop);
    bin.received = store.receivedIn(Math.max(0, stop - window), stop);
    bins.push(bin);
  }
  return bins;
}

function distanceBins(store: FrameStore, first: number, end: number, most: number): Bin[] {
  const { distanceM } = store;
  let [low, high] = [Infinity, -Infinity];
  for (let i = first; i < end; i++) {
    if (distanceM[i] < low) low = distanceM[i];
    if (distanceM[i] > high) high = distanceM[i];
  }
  if (low > high) return [];
  const count = Math.min(most, Math.ceil(store.sentIn(first, end) / MIN_FRAMES_PER_DISTANCE_BIN));
  const widthM = 2 ** Math.ceil(Math.log2(Math.max(0.01, (high - low) / count)));
  const firstBin = Math.floor(low / widthM);
  const bins = Array.from({ length: Math.floor(high / widthM) - firstBin + 1 }, () => new Bin());
  for (let i = first; i < end; i++) {
    const bin = bins[Math.floor(distanceM[i] / widthM) - firstBin] as Bin | undefined;
    if (!bin) continue;
    bin.add(store, i, distanceM[i]);
    bin.sent += store.sentIn(i, i + 1);
    bin.received += store.receivedIn(i, i + 1);
  }
  return bins.filter(({ buckets }) => buckets > 0);
}

/** A range's frames in about `bins` points or fewer. Extremes are kept, so no fade is hidden. */
export function seriesOf(
  store: FrameStore,
  query: TimeRange & { against: 'time' | 'distance'; bins: number },
): Series {
  const bins = (query.against === 'time' ? timeBins : distanceBins)(
    store,
    ...store.bucketsIn(query),
    query.bins,
  );
  const column = (value: (bin: Bin) => number): (number | null)[] =>
    bins.map(value).map((number) => (Number.isFinite(number) ? roundTo(number, 2) : null));
  return {
    x: bins.map(({ xSum, buckets }) => roundTo(xSum / buckets, 5)),
    rssiDbm: column(({ rssiSum, levels }) => rssiSum / levels),
    minRssiDbm: column(({ min }) => min),
    maxRssiDbm: column(({ max }) => max),
    expectedDbm: column(({ expectedSum, expected }) => expectedSum / expected),
    perPercent: column(({ sent, received }) => (store.lossUnknown ? NaN : (100 * (sent - received)) / sent)),
  };
}
