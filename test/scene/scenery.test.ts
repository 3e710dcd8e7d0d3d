import { expect, test } from 'vitest';
import { sceneSchema } from '../../src/core/scenario/scene-schema.ts';
import { Scenery } from '../../src/core/scene/scenery.ts';
import { box } from '../propagation/support.ts';

const sceneryOf = (...buildings) => new Scenery(sceneSchema.parse({ buildings }));
const cornersOf = ({ corners }) => corners.items.map(({ x, y }) => `${x},${y}`).sort();

test('a courtyard and a roof are outdoors', () => {
  const scenery = sceneryOf({ outline: box(0, 0, 30, 30), courtyards: [box(10, 10, 20, 20)], heightM: 12 });
  const places = [
    [5, 5, 1],
    [15, 15, 1],
    [5, 5, 13],
    [35, 5, 1],
  ];
  expect(places.map((place) => scenery.isIndoors(...place))).toEqual([true, false, false, false]);
});

test('only convex corners count, whichever way a ring runs and though it repeats a point', () => {
  const ell = [
    [0, 0],
    [20, 0],
    [20, 10],
    [10, 10],
    [10, 20],
    [0, 20],
    [0, 10],
  ];
  for (const outline of [ell, ell.toReversed(), [...ell, ell[0]]]) {
    const scenery = sceneryOf({ outline, courtyards: [box(2, 2, 6, 6)] });
    expect(cornersOf(scenery)).toEqual(['0,0', '0,20', '10,20', '20,0', '20,10']);
    expect(scenery.corners.items.filter((c) => scenery.isIndoors(c.outsideX, c.outsideY, 1))).toEqual([]);
  }
});

test("a corner that two houses share counts once, and one against a neighbour's wall not at all", () => {
  const scenery = sceneryOf({ outline: box(0, 0, 10, 10) }, { outline: box(10, 0, 20, 20), heightM: 20 });
  expect(cornersOf(scenery)).toEqual(['0,0', '0,10', '10,0', '10,20', '20,0', '20,20']);
  expect(scenery.corners.items.find(({ x, y }) => x === 10 && y === 0).before.topM).toBe(20);
});

test('a building without area blocks nothing', () => {
  const scenery = sceneryOf({
    outline: [
      [0, 0],
      [5, 5],
      [10, 10],
    ],
  });
  expect(scenery.buildings.items[0].edges).toEqual([]);
  expect(scenery.isIndoors(5, 5, 1)).toBe(false);
});
