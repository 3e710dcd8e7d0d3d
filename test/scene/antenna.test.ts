import { expect, test } from 'vitest';
import { Antenna } from '../../src/core/scene/antenna.ts';
import { Traffic } from '../../src/core/scene/traffic.ts';
import { range, scenarioOf } from '../propagation/support.ts';

function antennaOf(tx, waypoints = [[0, 0, 0]]) {
  const { links, scene } = scenarioOf({ tx, rx: [0, 0], scene: { vehicles: [{ id: 'car', waypoints }] } });
  return new Antenna(links[0].tx, new Traffic(scene.vehicles, 0));
}

function gainDbToward(antenna, azimuthDeg) {
  const angle = (azimuthDeg * Math.PI) / 180;
  antenna.moveTo(0);
  return 20 * Math.log10(antenna.amplitudeToward(antenna.x + Math.cos(angle), antenna.y + Math.sin(angle)));
}

const near = (values) => values.map((value) => expect.closeTo(value, 6));

test('a pattern is linear in dB round the circle, in whatever order it is given', () => {
  const antenna = antennaOf({
    position: [7, 8],
    gainDbi: 5,
    pattern: [
      [90, -10],
      [-30, -6],
      [30, 0],
    ],
  });
  const gainsDb = [30, 60, 90, 210, 330, 0].map((azimuthDeg) => gainDbToward(antenna, azimuthDeg));
  expect(gainsDb).toEqual(near([5, 0, -5, -3, -1, 2]));
});

test('a pattern may give both 0° and 360°', () => {
  const antenna = antennaOf({
    position: [0, 0],
    pattern: [
      [0, 0],
      [180, -20],
      [360, 0],
    ],
  });
  expect([0, 90, 270].map((azimuthDeg) => gainDbToward(antenna, azimuthDeg))).toEqual(near([0, -10, -10]));
});

test('a pattern turns counter-clockwise with the boresight and the vehicle', () => {
  const settings = {
    vehicle: 'car',
    boresightDeg: 45,
    pattern: [
      [0, 0],
      [180, -18],
    ],
  };
  const antenna = antennaOf(settings, [
    [0, 0, 0],
    [1, 0, 10],
  ]);
  expect([135, 45, 315].map((azimuthDeg) => gainDbToward(antenna, azimuthDeg))).toEqual(near([0, -9, -18]));
});

test('an antenna stands 0.1 m above the roof, or 1.5 m above the ground', () => {
  const heightsM = [{ vehicle: 'car' }, [0, 0], { vehicle: 'car', heightM: 0.5 }].map(
    (end) => antennaOf(end).z,
  );
  expect(heightsM).toEqual([1.6, 1.5, 0.5]);
});

test('an antenna off the centre of a circling car moves on its own circle', () => {
  const circle = range(0, 6, 0.05).map((t) => [t, 20 * Math.cos(t / 2), 20 * Math.sin(t / 2)]);
  const antenna = antennaOf({ vehicle: 'car', forwardM: 2, leftM: -1 }, circle);
  antenna.moveTo(3.02);
  const { x, y, vx, vy } = antenna;
  expect(Math.hypot(x, y)).toBeCloseTo(Math.hypot(21, 2), 3);
  expect(Math.atan2(y, x)).toBeCloseTo(1.51 + Math.atan2(2, 21), 4);
  expect(Math.hypot(vx + y / 2, vy - x / 2)).toBeLessThan(0.01);
  expect(antenna.maxSpeedMps).toBeGreaterThan(Math.hypot(vx, vy));
});
