import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { range, REGION_S, WAVELENGTH_M } from '../propagation/support.ts';
import { follow, SIZE } from './simulate.ts';

const quantile = (values, share) => Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
const directOf = ({ paths }) => {
  const slot = paths.ids.subarray(0, paths.count).indexOf(-1);
  return {
    hz: paths.dopplersHz[slot],
    rad: Math.atan2(paths.gains[2 * slot + 1], paths.gains[2 * slot]),
    power: paths.gains[2 * slot] ** 2 + paths.gains[2 * slot + 1] ** 2,
  };
};

/** From 20 m/s it goes from full throttle to full braking and back, at 10 m/s², with no transition. */
function lurching(timeS) {
  const turns = Math.floor(timeS / 1.31);
  const s = timeS - 1.31 * turns;
  const [v, a] = turns % 2 ? [33.1, -10] : [20, 10];
  return {
    x: -900 + 26.55 * 1.31 * turns + v * s + (a * s * s) / 2,
    y: 0,
    headingRad: 0,
    velocityMps: [v + a * s, 0],
    accelerationMps2: [a, 0],
  };
}

/** 20 m/s round 40 m: 10 m/s² sideways. */
function circling(timeS) {
  const [cos, sin] = [Math.cos(timeS / 2), Math.sin(timeS / 2)];
  return {
    x: 40 * cos,
    y: 40 * sin,
    headingRad: timeS / 2 + Math.PI / 2,
    velocityMps: [-20 * sin, 20 * cos],
    accelerationMps2: [-10 * cos, -10 * sin],
  };
}

test.each([
  ['all rates', 10, {}],
  ['velocities', 10, { accelerationMps2: undefined }],
  // Differences of positions see a change of acceleration a frame later, and miss 10 Hz by 0.1 Hz.
  ['positions only', 11, { accelerationMps2: undefined, velocityMps: undefined }],
])(
  'at 60 Hz, ±5 ms and one in 20 lost, from %s: Doppler within %i Hz, phase within 1°',
  (name, mostHz, hidden) => {
    const random = new Random(1, name);
    const arrivals = range(0, 20, 1 / 60)
      .filter((timeS) => timeS === 0 || random.uniform() >= 0.05)
      .map((timeS) => {
        const vehicles = [
          { id: 'tx', ...lurching(timeS) },
          { id: 'rx', ...circling(timeS) },
        ].map((one) => ({ ...one, ...SIZE, ...hidden }));
        // The simulator's crystal is 100 ppm fast, and its clock began long ago.
        return [timeS * (1 - 1e-4) + random.uniform(-0.005, 0.005), { timeS: 5000 + timeS, vehicles }];
      });
    const [errorsHz, stepsDeg] = [[], []];
    let before;
    const visit = (ourS, model) => {
      const [a, b] = [lurching, circling].map((motion) => motion(ourS / (1 - 1e-4)));
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const closingMps =
        (dx * (a.velocityMps[0] - b.velocityMps[0]) + dy * (a.velocityMps[1] - b.velocityMps[1])) /
        Math.hypot(dx, dy);
      const now = directOf(model);
      errorsHz.push(Math.abs(now.hz - closingMps / WAVELENGTH_M));
      // Without a velocity, nothing is known of the motion before the second pose.
      if (before && (ourS > 0.06 || name !== 'positions only')) {
        const cycles = (now.rad - before.rad) / (2 * Math.PI) - ((now.hz + before.hz) / 2) * REGION_S;
        stepsDeg.push(360 * Math.abs(cycles - Math.round(cycles)));
      }
      before = now;
    };
    const events = follow(arrivals, 19.9, visit, 'tx');
    expect(quantile(errorsHz, 0.99)).toBeLessThan(mostHz);
    expect(quantile(stepsDeg, 1)).toBeLessThan(1);
    expect(events.map(({ type }) => type)).toEqual(['feed-vehicles']);
  },
);

const cruising = (timeS, more = {}) => ({
  id: 'rx',
  ...SIZE,
  x: 20 * timeS,
  y: 0,
  headingRad: 0,
  velocityMps: [20, 0],
  ...more,
});
const feedOf = (fromS, toS, frameAt, rateHz = 60) =>
  range(fromS, toS, 1 / rateHz).map((ourS) => [ourS, frameAt(ourS)]);
const plain = (timeS) => ({ timeS, vehicles: [cruising(timeS)] });

function outcome(arrivals, durationS, probe = ({ world: { rx } }) => ({ x: rx.x, vx: rx.vx })) {
  const samples = [];
  const events = follow(arrivals, durationS, (_, model) => samples.push(probe(model)));
  return {
    samples,
    at: (timeS) => samples[Math.floor(timeS / REGION_S)],
    events,
    types: events.slice(1).map(({ type }) => type.slice(5)),
  };
}

test('a silent feed brings the vehicles smoothly to rest, and they go on from its next pose', () => {
  const { at, samples, types } = outcome([...feedOf(0, 1, plain), ...feedOf(4, 5, plain)], 5);
  expect(types).toEqual(['silent', 'resumed']);
  expect([at(1.2).vx, at(1.6).vx, at(3.9).x, at(4.5).x]).toEqual([
    expect.closeTo(20),
    0,
    at(1.6).x,
    expect.closeTo(90, 1),
  ]);
  expect(at(1.6).x).toBeLessThan(20 + 20 * 0.375);
  const steps = samples.slice(1, 3 / REGION_S).map(({ vx }, i) => Math.abs(vx - samples[i].vx));
  expect(quantile(steps, 1)).toBeLessThan(0.03);
});

test('a pause is told from silence', () => {
  const { at, types } = outcome(
    feedOf(0, 4, (ourS) => plain(ourS < 3 ? Math.min(ourS, 1) : ourS - 2)),
    4,
  );
  expect([types, at(2.5).vx, at(3.5).x]).toEqual([['paused', 'resumed'], 0, expect.closeTo(30, 1)]);
});

test('a restart and a teleport move the antenna at once, with no Doppler shift for the way', () => {
  const restart = outcome(
    feedOf(0, 3, (ourS) => plain(ourS < 2 ? ourS : ourS - 2)),
    3,
  );
  expect([restart.types, restart.at(2.5).x]).toEqual([['restart'], expect.closeTo(10, 1)]);
  const leap = outcome(
    feedOf(0, 2, (timeS) => ({ timeS, vehicles: [cruising(timeS < 1 ? timeS : timeS + 0.2)] })),
    2,
  );
  expect([leap.types, leap.at(1.5).x]).toEqual([['teleport'], expect.closeTo(34, 1)]);
  for (const { samples } of [restart, leap])
    expect(
      quantile(
        samples.map(({ vx }) => Math.abs(vx - 20)),
        1,
      ),
    ).toBeLessThan(0.01);
});

test('a wrong position is put right at no more than 0.25 m/s', () => {
  const { samples, at, types } = outcome(
    feedOf(0, 8, (timeS) => ({ timeS, vehicles: [cruising(timeS < 1 ? timeS : timeS + 0.05)] })),
    8,
  );
  expect([types, at(7.9).x]).toEqual([[], expect.closeTo(159, 1)]);
  expect(
    quantile(
      samples.map(({ vx }) => Math.abs(vx - 20)),
      1,
    ),
  ).toBeLessThan(0.27);
});

test('a simulator that runs slow is followed, and reported', () => {
  const { at, events } = outcome(
    feedOf(0, 15, (ourS) => plain(0.9 * ourS)),
    15,
  );
  expect(events.slice(1).map(({ message }) => message)).toEqual([
    expect.stringContaining('0.90 times real time'),
  ]);
  expect([at(14.9).vx, at(14.9).x]).toEqual([expect.closeTo(18, 0), expect.closeTo(18 * 14.9, 0)]);
});

test('a slow feed, and one whose velocities are always zero, still drive evenly', () => {
  const slow = outcome(feedOf(0, 6, plain, 5), 6);
  const zeroes = outcome(
    feedOf(0, 6, (timeS) => ({ timeS, vehicles: [cruising(timeS, { velocityMps: [0, 0] })] })),
    6,
  );
  for (const { at, types } of [slow, zeroes])
    expect([types, at(5.5).vx, at(5.5).x]).toEqual([[], expect.closeTo(20, 1), expect.closeTo(110, 1)]);
});

test('a vehicle that comes and goes scatters, and blocks by its size', () => {
  const parked = cruising(0, { velocityMps: [0, 0] });
  const between = (heightM) => ({ ...parked, id: 'other', y: 15, lengthM: 12, heightM });
  const frameAt = (timeS) => ({
    timeS,
    vehicles: [parked, ...(timeS > 1 && timeS < 3 ? [between(timeS < 2 ? 3.5 : 0.8)] : [])],
  });
  const { at, events } = outcome(feedOf(0, 4, frameAt), 4, (model) => ({
    ...directOf(model),
    paths: model.paths.count,
    sight: model.sight,
  }));
  expect(events.slice(1).map(({ message }) => message)).toEqual([
    'in the feed: other',
    'gone from the feed: other',
  ]);
  expect([0.5, 1.5, 2.5, 3.9].map((timeS) => [at(timeS).paths, at(timeS).sight])).toEqual([
    [1, 'clear'],
    [2, 'vehicle'],
    [2, 'clear'],
    [1, 'clear'],
  ]);
  expect(at(1.5).power).toBeLessThan(at(0.5).power / 10);
});

test('an antenna whose vehicle leaves stands still, and vehicles beyond the limit are reported once', () => {
  const crowd = range(0, 1001).map((i) =>
    cruising(0, { id: `car ${i}`, x: 1e4 + 10 * i, velocityMps: [0, 0] }),
  );
  const { at, types } = outcome(
    feedOf(0, 1.5, (timeS) => (timeS < 0.5 ? plain(timeS) : { timeS, vehicles: crowd }), 20),
    1.5,
  );
  expect([types, at(1.4).vx]).toEqual([['vehicles', 'input', 'unbound'], 0]);
});
