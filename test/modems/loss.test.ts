import fc from 'fast-check';
import { expect, test } from 'vitest';
import { REORDER_DEPTH } from '../../src/core/analysis/reception/counter.ts';
import { newFrame } from '../../src/core/analysis/reception/frame.ts';
import { SenderAccount } from '../../src/core/analysis/reception/sender-account.ts';
import { Senders } from '../../src/main/modems/senders.ts';

const frame = (seq, seqModulus = 4096, more = {}) => ({ ...newFrame(), seq, seqModulus, ...more });
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

function account(options = {}) {
  const fates = [];
  const book = new SenderAccount('', '', options, {
    arrived: () => fates.push('received'),
    missed: ({ fate, count }) => fates.push(...Array(count).fill(fate)),
    withdrawn: (count) => fates.splice(-count),
  });
  const hear = (indices, timeOf = (i) => i / 100) =>
    indices.forEach((i) => book.add(frame(i % 4096), timeOf(i)));
  return { book, fates, hear };
}

const delay = fc.oneof({ weight: 3, arbitrary: fc.constant(0) }, fc.integer({ min: 0, max: REORDER_DEPTH }));
const burst = fc.oneof({ weight: 8, arbitrary: fc.constant(0) }, fc.nat(5), fc.nat(900));

test('counts equal the truth for any loss, wrap, duplicates and bounded reordering', () => {
  const pattern = fc.array(
    fc.record({ lostBefore: burst, delays: fc.array(delay, { minLength: 1, maxLength: 3 }) }),
    { minLength: 1, maxLength: 300, size: 'max' },
  );
  const property = fc.property(
    pattern,
    fc.constantFrom(12, 16, 32),
    fc.nat(3000),
    fc.boolean(),
    (steps, bits, beforeWrap, timed) => {
      let index = -1;
      const sent = steps.map(({ lostBefore, delays }) => ({ index: (index += lostBefore + 1), delays }));
      const arrivals = sent
        .flatMap(({ index, delays }) => delays.map((by) => ({ index, at: index + by })))
        .sort((a, b) => a.at - b.at);
      const { book, fates } = account();
      for (const { index, at } of arrivals)
        book.add(frame((2 ** bits - beforeWrap + index) % 2 ** bits, 2 ** bits), timed ? at / 100 : NaN);
      book.finish();
      const heard = new Set(sent.map((each) => each.index));
      const truth = range(sent[0].index, index + 1).map((i) => (heard.has(i) ? 'received' : 'lost'));
      const last = truth.slice(-100);
      expect(book.totals).toMatchObject({
        ...{
          lost: truth.length - sent.length,
          duplicates: arrivals.length - sent.length,
          restarts: 0,
          strays: 0,
        },
        window: { per: last.filter((fate) => fate === 'lost').length / last.length },
      });
      expect(fates.join()).toBe(truth.join());
    },
  );
  fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 300) });
});

test.each([4096, 4090, 4100, 3000, 10_000])(
  'the clock finds a gap of %i frames in a 12-bit counter',
  (gap) => {
    const { book, hear } = account();
    hear([...range(0, 500), ...range(500 + gap, 600 + gap)]);
    book.finish();
    expect(book.totals).toMatchObject({ lost: gap, restarts: 0, duplicates: 0 });
  },
);

test.each([128, 256, 4096, 65_536])('a counter of unknown width wraps at %i', (modulus) => {
  const { book } = account();
  for (const i of range(modulus - 100, modulus + 200))
    if (i !== modulus) book.add(frame(i % modulus, NaN), NaN);
  book.finish();
  expect(book.totals).toMatchObject({ lost: 1, restarts: 0 });
});

test.each([10, 500, 3000])('a restart after %i frames is not loss', (frames) => {
  const { book, hear } = account();
  hear(range(0, frames));
  hear(range(0, 200), (i) => frames / 100 + 3 + i / 100);
  book.finish();
  expect(book.totals).toMatchObject({ lost: 0, restarts: 1, duplicates: 0, sent: frames + 200 });
});

test('one damaged number costs one frame, not the jump that it shows', () => {
  const { book } = account();
  for (const i of range(0, 200)) book.add(frame(i === 100 ? 900 : i), i / 100);
  book.finish();
  expect(book.totals).toMatchObject({ lost: 1, strays: 1, restarts: 0 });
});

test('in total silence PER rises to 1, and the counter has the last word afterwards', () => {
  const { book, hear, fates } = account({ framesPerSecond: 100 });
  hear(range(0, 200));
  const perAt = (timeS) => (book.settle(timeS), book.totals.window.per);
  expect([1.999, 2.499, 3.5].map(perAt)).toEqual([0, 0.5, 1]);
  hear(range(330, 340), (i) => 3.6 + (i - 330) / 100);
  book.finish();
  expect(book.totals.lost).toBe(130);
  expect(fates).toHaveLength(340);
});

test('an outage is not loss, and silence before it is', () => {
  const { book, hear } = account({ framesPerSecond: 100 });
  hear(range(0, 200));
  book.settle(2.499);
  book.beginOutage(2.5);
  book.settle(9);
  hear(range(1000, 1100));
  book.finish();
  expect(book.totals).toMatchObject({ lost: 50, unobserved: 750, sent: 350 });
  expect(book.totals.maxGapS).toBeCloseTo(0.01);
});

test('loss is unknown without a counter, or with one that stands still', () => {
  for (const [seq, why] of [
    [NaN, /no sequence/],
    [0, /does not advance/],
  ]) {
    const { book } = account({ framesPerSecond: 100 });
    for (const i of range(0, 100)) book.add(frame(seq), i / 100);
    book.settle(10);
    expect(book.totals).toMatchObject({
      frames: 100,
      lost: null,
      per: null,
      lossUnknown: expect.stringMatching(why),
    });
  }
});

test("a foreign sender enters none of the followed sender's figures", () => {
  const senders = new Senders({ windowFrames: 100 }, {});
  for (const i of range(0, 100)) {
    if (i % 10 === 0) senders.add(frame(i * 3, 4096, { sender: 'b', rssiDbm: -30 }), i / 100);
    if (i !== 50) senders.add(frame(i, 4096, { sender: 'a', rssiDbm: -80 }), i / 100);
  }
  senders.finish();
  expect(senders.totals).toMatchObject([
    { sender: 'a', lost: 1, meanRssiDbm: -80 },
    { sender: 'b', frames: 10 },
  ]);
  // Wilson's interval for 1 of 100, as tables give it.
  expect(senders.totals[0].perInterval.map((end) => end.toFixed(4))).toEqual(['0.0018', '0.0545']);
});
