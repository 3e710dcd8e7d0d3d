import { expect, test } from 'vitest';
import { BACKLOG, PoseQueue } from '../../src/main/feeds/pose-queue.ts';

/** An hour of 50 frames a second, of which the channel computes `speed` seconds in each. */
function follow(speed, vehicles) {
  const queue = new PoseQueue();
  const counts = { taken: 0, dropped: 0, longest: 0 };
  for (let step = 0; step < 180_000; step++) {
    queue.push({ frame: { timeS: step / 50, vehicles }, arrivedS: step / 50 });
    counts.longest = Math.max(counts.longest, queue.length);
    const atS = (speed * step) / 50;
    counts.dropped += queue.takeDropped(atS);
    while (queue.take(atS)) counts.taken++;
  }
  expect(counts.taken + counts.dropped + queue.length).toBe(180_000);
  return counts;
}

test('a channel that keeps up loses no frame', () => {
  expect(follow(1, [{}])).toEqual({ taken: 180_000, dropped: 0, longest: 1 });
});

test.each([
  [1, 50 * BACKLOG.mostS + 1],
  [10_000, BACKLOG.mostPoses / 10_000],
])(
  'at half speed with %i vehicles the queue is bounded, and half of the frames still pass',
  (count, most) => {
    const { taken, longest } = follow(0.5, Array(count));
    expect(longest).toBeLessThanOrEqual(most);
    expect(taken / 180_000).toBeCloseTo(0.5, 1);
  },
);
