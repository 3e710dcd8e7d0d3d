import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pose, Trajectory } from '../../src/core/scene/trajectory.ts';

function poseAt(trajectory, timeS) {
  const pose = new Pose();
  trajectory.poseAt(timeS, pose);
  return pose;
}

const hundredths = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
const drives = fc
  .array(fc.tuple(hundredths(0.1, 3), hundredths(-30, 30), hundredths(-30, 30)), {
    minLength: 2,
    maxLength: 12,
  })
  .map((steps) => {
    let [timeS, x, y] = [0, 0, 0];
    return steps.map(([spanS, vx, vy]) => [(timeS += spanS), (x += vx * spanS), (y += vy * spanS)]);
  });

test('a trajectory passes through its samples, with no step in velocity', () => {
  fc.assert(
    fc.property(drives, (waypoints) => {
      const trajectory = new Trajectory(waypoints);
      for (const [timeS, x, y] of waypoints) {
        const [before, at, after] = [-1e-9, 0, 1e-9].map((offsetS) => poseAt(trajectory, timeS + offsetS));
        expect(Math.hypot(at.x - x, at.y - y)).toBeLessThan(1e-9);
        expect(Math.hypot(after.vx - before.vx, after.vy - before.vy)).toBeLessThan(1e-4);
        expect(Math.abs(after.heading - before.heading)).toBeLessThan(1e-4);
      }
    }),
  );
});

test('its velocity is the derivative of its position, and never exceeds its bound', () => {
  fc.assert(
    fc.property(drives, (waypoints) => {
      const trajectory = new Trajectory(waypoints);
      const boundMps = trajectory.maxSpeedMps(0);
      for (let timeS = -0.5003; timeS < waypoints.at(-1)[0] + 0.5; timeS += 0.037) {
        const [before, at, after] = [-1e-6, 0, 1e-6].map((offsetS) => poseAt(trajectory, timeS + offsetS));
        const errorMps = Math.hypot((after.x - before.x) / 2e-6 - at.vx, (after.y - before.y) / 2e-6 - at.vy);
        if (errorMps > 1e-3 || Math.hypot(at.vx, at.vy) > boundMps) return false;
      }
      return true;
    }),
    { numRuns: 300 },
  );
});

test('steady acceleration is exact between uneven samples', () => {
  const trajectory = new Trajectory(
    [0, 0.5, 2, 2.3, 4].map((t) => [100 + t, 5 * t + t * t, 0]),
    100,
  );
  for (const t of [0.2, 1.1, 2.2, 3.9]) {
    expect(poseAt(trajectory, t)).toMatchObject({
      x: expect.closeTo(5 * t + t * t, 9),
      vx: expect.closeTo(5 + 2 * t, 9),
    });
  }
});

test('a car that stops neither rolls back nor turns', () => {
  const trajectory = new Trajectory([
    [0, 0, 0],
    [1, 0, 14],
    [2, 0, 15],
    [3, 0, 15],
    [9, 0, 15],
    [10, 0, 17],
  ]);
  for (let timeS = 0; timeS < 10; timeS += 0.05) {
    const { vy, heading } = poseAt(trajectory, timeS);
    expect(vy).toBeGreaterThan(-1e-9);
    expect(heading).toBeCloseTo(Math.PI / 2, 9);
  }
  expect(poseAt(trajectory, 5)).toMatchObject({ y: 15, vy: 0 });
});

test('a heading takes the short way past 360°', () => {
  const trajectory = new Trajectory([
    [0, 0, 0, 350],
    [1, 10, 0, 10],
  ]);
  expect(Math.cos(poseAt(trajectory, 0.5).heading)).toBeCloseTo(1, 9);
});

test('a vehicle exists between its samples, and a parked one always', () => {
  const moving = new Trajectory(
    [
      [12, 0, 0],
      [14, 9, 0],
    ],
    10,
  );
  expect([1.9, 2, 4, 4.1].map((timeS) => moving.exists(timeS))).toEqual([false, true, true, false]);
  const parked = new Trajectory([[5, 3, 4]]);
  expect(parked.exists(-100)).toBe(true);
  expect(poseAt(parked, 100)).toMatchObject({ x: 3, y: 4, vx: 0, vy: 0 });
});
