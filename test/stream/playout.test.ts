import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameEncoder } from '../../src/formats/stream/frame-codec.ts';
import { CLOCK_MODES, decodeMessage, OPEN_END } from '../../src/formats/stream/messages.ts';
import { Playout } from '../../src/main/radios/virtual/playout.ts';
import { gainFrame, SETUP } from './support.ts';

const REGIONS = 12;
const encoder = new FrameEncoder({ ...SETUP, link: 0, session: 1 });
const fragmentsOf = (region) =>
  encoder.encode(gainFrame(region, (region % 1000) + 1)).map((datagram) => decodeMessage(datagram.slice()));
const gainAt = ({ buffer }, region) => buffer.frameOf(region).coefficients[0];
const range = (length) => Array.from({ length }, (_, i) => i);

function deliver(playout, region, nowMs) {
  for (const { body, payload } of fragmentsOf(region)) playout.accept(body, payload, nowMs);
}

/** Region r begins at r ms. */
function started(mode, bufferRegions = 64) {
  const playout = new Playout({ ...SETUP, bufferRegions, clockMode: CLOCK_MODES[mode] }, 16);
  playout.setClock({ epoch: 1, fromRegion: 0, untilRegion: OPEN_END }, 0);
  return playout;
}

/** For each fragment, when its copies arrive, against its region's time: never, once or more often. */
const patterns = (leastCopies) =>
  fc.array(fc.array(fc.integer({ min: -9, max: 2 }), { minLength: leastCopies, maxLength: 3 }), {
    minLength: 2 * REGIONS,
    maxLength: 2 * REGIONS,
  });

function play(playout, pattern) {
  const arrivals = pattern
    .flatMap((offsets, index) => offsets.map((ms) => ({ index, atMs: (index >> 1) + ms + 0.5 })))
    .sort((a, b) => a.atMs - b.atMs);
  playout.setClock({ epoch: 2, fromRegion: 0, untilRegion: REGIONS }, 0);
  for (const { index, atMs } of arrivals) {
    const { body, payload } = fragmentsOf(index >> 1)[index % 2];
    playout.accept(body, payload, atMs);
  }
  playout.advance(100);
  return arrivals;
}

function orderFaults(arrivals) {
  const firsts = [...new Set(arrivals.map(({ index }) => index))];
  const reordered = firsts.filter((index, i) => firsts.slice(0, i).some((other) => other > index)).length;
  return { duplicates: arrivals.length - firsts.length, reordered, rejected: 0 };
}

const inTime = (pattern, region) =>
  [0, 1].every((fragment) => pattern[2 * region + fragment].some((ms) => ms < 0));

test('in lockstep every frame is played, and the counts are the truth', () => {
  fc.assert(
    fc.property(patterns(1), (pattern) => {
      const playout = started('lockstep');
      const arrivals = play(playout, pattern);
      const late = range(REGIONS).filter((region) => !inTime(pattern, region)).length;
      expect(playout.faults).toEqual({ ...orderFaults(arrivals), late, lost: 0 });
      expect(playout.playedRegions).toBe(REGIONS);
      expect(range(REGIONS).map((region) => gainAt(playout, region) - 1)).toEqual(range(REGIONS));
    }),
  );
});

test('free-running, the frame before stands in for a lost one, and the counts are the truth', () => {
  fc.assert(
    fc.property(patterns(0), (pattern) => {
      const playout = started('free');
      const arrivals = play(playout, pattern);
      const isEarly = ({ index, atMs }) => atMs < index >> 1;
      expect(playout.faults).toEqual({
        ...orderFaults(arrivals.filter(isEarly)),
        late: arrivals.filter((arrival) => !isEarly(arrival) && arrival.index % 2 === 0).length,
        lost: range(REGIONS).filter((region) => !inTime(pattern, region)).length,
      });
      let gain = 0;
      for (const region of range(REGIONS)) {
        if (inTime(pattern, region)) gain = region + 1;
        expect(gainAt(playout, region)).toBe(gain);
      }
    }),
  );
});

test('free-running, it falls silent after 256 repeats, and comes back', () => {
  const playout = started('free', 400);
  for (const region of [0, 300]) deliver(playout, region, -1);
  playout.advance(301.5);
  expect([0, 256, 257, 299, 300, 301].map((region) => gainAt(playout, region))).toEqual([
    1, 1, 0, 0, 301, 301,
  ]);
  expect(playout.faults.lost).toBe(300);
});

test('in lockstep it waits at a gap, and reports it', () => {
  const playout = started('lockstep');
  for (const region of [0, 3]) deliver(playout, region, -1);
  playout.advance(50);
  expect(playout.status).toMatchObject({ nextRegion: 1, gapRegions: 2, playedRegions: 1, limitRegion: 20 });
});

test('the clock stops, resumes, and ignores an old order', () => {
  const playout = started('lockstep');
  for (const region of range(10)) deliver(playout, region, -1);
  const playedAfter = (clock, atMs, nowMs) => {
    playout.setClock(clock, atMs);
    playout.advance(nowMs);
    return playout.playedRegions;
  };
  expect(playedAfter({ epoch: 2, fromRegion: 0, untilRegion: 4 }, 2, 2.5)).toBe(3);
  expect(playedAfter({ epoch: 1, fromRegion: 0, untilRegion: OPEN_END }, 3, 50)).toBe(4);
  expect(playedAfter({ epoch: 3, fromRegion: 4, untilRegion: OPEN_END }, 100, 102.5)).toBe(7);
});

test('it plays across region 2³²', () => {
  const playout = started('lockstep', 5);
  const first = 2 ** 32 - 6;
  Object.assign(playout.buffer, { nextRegion: first, seenRegions: first, releasedRegions: first });
  playout.setClock({ epoch: 2, fromRegion: first, untilRegion: OPEN_END }, 0);
  for (const i of range(12)) {
    deliver(playout, first + i, i - 0.5);
    playout.advance(i);
    expect(gainAt(playout, first + i)).toBe(((first + i) % 1000) + 1);
    playout.release(Infinity);
  }
  expect(playout.status).toMatchObject({ playedRegions: 2 ** 32 + 6, late: 0, rejected: 0 });
});

test.each([
  { region: 64 },
  { fragment: 2 },
  { fragment: 0 },
  { fragments: 3 },
  { commonDelaySamples: 1 },
  { region: 1, commonDelaySamples: 101 },
  { exponent: 0 },
  { region: 1, exponent: 65 },
])('a second fragment with %o is rejected', (change) => {
  const playout = started('lockstep');
  const [first, second] = fragmentsOf(0);
  playout.accept(first.body, first.payload, -1);
  playout.accept({ ...second.body, ...change }, second.payload, -1);
  expect(playout.status).toMatchObject({ rejected: 1, nextRegion: 0 });
});
