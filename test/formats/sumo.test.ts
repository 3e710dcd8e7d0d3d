import { expect, test } from 'vitest';
import { readSumoFcd } from '../../src/formats/sumo/fcd.ts';
import { readSumoNet } from '../../src/formats/sumo/net.ts';
import { readSumoPoly } from '../../src/formats/sumo/poly.ts';
import { readSumoRoutes } from '../../src/formats/sumo/routes.ts';
import { FCD, NET, POLY, ROUTES, fcdOf } from './samples.ts';
import { faultOf } from './support.ts';

const fcd = (text) => readSumoFcd(text, 't.xml');

test('polygons may be open, and points of interest geographic among metric shapes', () => {
  const { features, warnings } = readSumoPoly(POLY, 'p.xml');
  expect(features.buildings).toMatchObject([{ id: 'Bürohaus', heightM: 21, outline: { length: 4 } }]);
  // 0.0008° east and 0.0001° north of the network's origin.
  expect(Math.hypot(...features.trees[0].position)).toBeCloseTo(60.7, -0.5);
  expect(warnings).toEqual([expect.stringContaining('"pond"')]);
});

test('a network gives the middle and width of its lanes for cars', () => {
  const roads = [
    {
      id: 'street',
      widthM: 6.4,
      centerline: [
        [0, -1.6],
        [100, -1.6],
      ],
    },
  ];
  expect(readSumoNet(NET, 'n.xml').features.roads).toEqual(roads);
});

test("a type's missing sizes come from its class", () => {
  expect(Object.fromEntries(readSumoRoutes(ROUTES, 'r.xml').sizes)).toEqual({
    saloon: { lengthM: 4, widthM: 1.7, heightM: 1.5 },
    citybus: { lengthM: 12, widthM: 2.5, heightM: 3 },
  });
});

test('motion tells degrees from small metric coordinates', () => {
  const inDegrees = (t) => ({ a: { x: 11 + t * 1.3e-4, y: 48 } });
  const geoHeader = '<!-- <configuration><fcd-output.geo value="true"/></configuration> -->';
  expect(fcd(fcdOf(3, inDegrees)).geographic).toBe(true);
  expect(fcd(FCD).geographic).toBe(false);
  expect(fcd(geoHeader + FCD).geographic).toBe(false);
  expect(fcd(fcdOf(3, () => inDegrees(0), geoHeader)).geographic).toBe(true);
});

test('reads clock times', () => {
  const { tracks } = fcd(FCD.replace('time="4.00"', 'time="1:02:00:04.10"'));
  expect(tracks[0].samples.at(-1).timeS).toBe(93604.1);
});

test.each([
  ['time="3.00"', 'time="1.50"', 't.xml:5: <timestep> goes back in time, from 2 s to 1.5 s'],
  ['time="3.00"', 'time="2.00"', 't.xml:5: <vehicle> "a" is in two places at 2 s'],
  [' x="20"', '', 't.xml:4: <vehicle> has no x'],
  ['x="20"', 'x="nan"', 't.xml:4: <vehicle> has x="nan", which is not a number'],
])('explains %s changed to %s', (from, to, message) => {
  expect(faultOf(() => fcd(FCD.replace(from, to)))).toContain(message);
});
