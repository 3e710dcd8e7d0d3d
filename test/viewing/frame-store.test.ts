import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wilsonInterval } from '../../src/core/analysis/wilson.ts';
import { emptyRow } from '../../src/formats/run/frame-row.ts';
import { FrameStore } from '../../src/main/viewing/frame-store.ts';
import { seriesOf } from '../../src/main/viewing/series.ts';
import { statisticsOf } from '../../src/main/viewing/statistics.ts';
import { python, testWith } from '../support/outside.ts';

/** Each frame's RSSI, or null for a lost one. */
const levels = fc.array(fc.option(fc.integer({ min: -9500, max: -3000 }).map((x) => x / 100)), {
  minLength: 1,
  maxLength: 700,
  size: 'max',
});

function storeOf(frames, maxBuckets = 1024) {
  const store = new FrameStore(20, maxBuckets);
  frames.forEach((dbm, i) =>
    store.add(i / 100, {
      ...emptyRow(),
      seq: i,
      received: dbm !== null,
      rssiDbm: dbm ?? NaN,
      distanceM: Math.abs(i - 300),
      meanGainDb: -90,
    }),
  );
  return store;
}

test('merging buckets keeps the counts, the mean and the extremes, in bounded memory', () => {
  fc.assert(
    fc.property(levels, fc.constantFrom(2, 16, 1024), (frames, maxBuckets) => {
      const heard = frames.filter((dbm) => dbm !== null);
      const store = storeOf(frames, maxBuckets);
      const statistics = statisticsOf(store, {});
      expect(store.timeS.length).toBeLessThanOrEqual(maxBuckets);
      expect(statistics).toMatchObject({ framesSent: frames.length, framesReceived: heard.length });
      if (heard.length === 0) return expect(statistics.meanRssiDbm).toBeNull();
      expect(statistics.meanRssiDbm).toBeCloseTo(heard.reduce((a, b) => a + b) / heard.length, 2);
      expect([statistics.minRssiDbm, statistics.maxRssiDbm]).toEqual([
        Math.min(...heard),
        Math.max(...heard),
      ]);
    }),
  );
});

test('no number of bins hides the deepest fade', () => {
  fc.assert(
    fc.property(
      levels,
      fc.integer({ min: 1, max: 50 }),
      fc.constantFrom('time', 'distance'),
      (frames, bins, against) => {
        const series = seriesOf(storeOf(frames), { against, bins });
        const least = (values) => Math.min(...values.filter((dbm) => dbm !== null));
        expect(series.x.length).toBeLessThanOrEqual(bins + 1);
        expect(least(series.minRssiDbm)).toBe(least(frames));
        expect(new Set(series.expectedDbm)).toEqual(new Set([-70]));
      },
    ),
  );
});

test('PER against time is that of the last 100 frames', () => {
  const frames = Array.from({ length: 400 }, (_, i) => (i >= 150 && i < 200 ? null : -60));
  const store = storeOf(frames);
  const { perPercent } = seriesOf(store, { against: 'time', bins: 400 });
  expect([149, 150, 199, 249, 250, 299].map((i) => perPercent[i])).toEqual([0, 1, 50, 50, 49, 0]);
  expect(statisticsOf(store, {}).longestGapS).toBe(0.51);
});

testWith(python('scipy'))("a selection's statistics agree with NumPy and SciPy", () => {
  const [frames] = fc.sample(
    levels.filter(({ length }) => length > 400),
    1,
  );
  const theirs = python('scipy').run(
    `import numpy as np, scipy.stats
part = input[100:301]
heard = [x for x in part if x is not None]
ci = scipy.stats.binomtest(len(part) - len(heard), len(part)).proportion_ci(method='wilson')
print(json.dumps([np.mean(heard), np.median(heard), ci.low, ci.high]))`,
    frames,
  );
  const { meanRssiDbm, medianRssiDbm, perInterval, framesSent } = statisticsOf(storeOf(frames), {
    fromS: 1,
    toS: 3,
  });
  expect(framesSent).toBe(201);
  [meanRssiDbm, medianRssiDbm].forEach((ours, i) => expect(ours).toBeCloseTo(theirs[i], 2));
  perInterval.forEach((ours, i) => expect(ours).toBeCloseTo(theirs[2 + i], 9));
  expect(wilsonInterval(0, 10)[0]).toBe(0);
});
