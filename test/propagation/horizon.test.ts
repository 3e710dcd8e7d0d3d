import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { Horizon } from '../../src/core/propagation/horizon.ts';
import { Prism } from '../../src/core/scene/scenery.ts';
import { box, range } from './support.ts';

const CEILING_M = 6;

/** Star-shaped, so concave but never self-crossing; about half are lower than the antenna or the ceiling. */
function randomPrism(random) {
  const [x, y, corners] = [random.uniform(-90, 90), random.uniform(-90, 90), 4 + (random.uint32() % 5)];
  const outline = range(0, corners).map((i) => {
    const [angle, radiusM] = [(2 * Math.PI * (i + random.uniform(0, 0.8))) / corners, random.uniform(2, 25)];
    return [x + radiusM * Math.cos(angle), y + radiusM * Math.sin(angle)];
  });
  return new Prism(outline, [], 0, random.uniform(1, 14));
}

/** Solves  from + s·(to − from) = a + t·(b − a)  for every wall. */
function isOpen([x, y, z], [toX, toY, toZ], walls) {
  return walls.every(({ ax, ay, bx, by, topM }) => {
    const determinant = (toX - x) * (by - ay) - (toY - y) * (bx - ax);
    const s = ((ax - x) * (by - ay) - (ay - y) * (bx - ax)) / determinant;
    const t = ((ax - x) * (toY - y) - (ay - y) * (toX - x)) / determinant;
    return !(s > 0 && s < 1 && t >= 0 && t <= 1 && z + s * (toZ - z) < topM);
  });
}

function townOf(seed, count) {
  const random = new Random('town', seed);
  const eye = [random.uniform(-60, 60), random.uniform(-60, 60), random.uniform(0.5, 12)];
  const prisms = range(0, count)
    .map(() => randomPrism(random))
    .filter((prism) => !prism.holds(...eye));
  const targets = range(0, 300).map(() => [
    random.uniform(-120, 120),
    random.uniform(-120, 120),
    random.uniform(0, CEILING_M),
  ]);
  const walls = prisms.flatMap(({ edges }) => edges);
  const horizon = new Horizon();
  horizon.look(...eye, CEILING_M, walls);
  return { random, eye, walls, targets, horizon };
}

const towns = [fc.nat(), fc.integer({ min: 0, max: 30 })];

test('the horizon sees what a test of every wall sees', () => {
  const counts = { true: 0, false: 0 };
  fc.assert(
    fc.property(...towns, (seed, count) => {
      const { eye, walls, targets, horizon } = townOf(seed, count);
      const expected = targets.map((target) => isOpen(eye, target, walls));
      expect(targets.map((target) => horizon.sees(...target))).toEqual(expected);
      for (const open of expected) counts[open]++;
    }),
    { numRuns: 200 },
  );
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(10_000);
});

test('a disc is passed over only if none of it is in view', () => {
  let passedOver = 0;
  fc.assert(
    fc.property(...towns, (seed, count) => {
      const { random, eye, walls, targets, horizon } = townOf(seed, count);
      return targets.every(([x, y, z]) => {
        const [radiusM, angle] = [random.uniform(0, 20), random.uniform(0, 7)];
        if (
          horizon.maySee(x + 0.99 * radiusM * Math.cos(angle), y + 0.99 * radiusM * Math.sin(angle), radiusM)
        )
          return true;
        passedOver++;
        return !isOpen(eye, [x, y, z], walls);
      });
    }),
  );
  expect(passedOver).toBeGreaterThan(1000);
});

test('no line slips between two houses, along an axis or through a corner', () => {
  const houses = [box(10, 0, 20, 10), box(10, -10, 20, 0), box(-20, -20, -10, -10)];
  const horizon = new Horizon();
  horizon.look(
    0,
    0,
    1.5,
    CEILING_M,
    houses.flatMap((ring) => new Prism(ring, [], 0, 12).edges),
  );
  const targets = [
    [30, 0],
    [-30, -30],
    [0, 30],
    [0, -30],
    [-30, 0],
    [0, 0],
  ];
  expect(targets.map(([x, y]) => horizon.sees(x, y, 1.5))).toEqual([false, false, true, true, true, true]);
});

test('the depth in foliage is what walking along the leg finds', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { random, eye, targets, horizon } = townOf(seed, 0);
      const crowns = range(0, 12).map(
        () => new Prism(randomPrism(random).rings[0], [], random.uniform(0, 4), random.uniform(4, 9)),
      );
      horizon.addFoliage(crowns.flatMap(({ edges }) => edges));
      for (const target of targets.slice(0, 5)) {
        const stepM = Math.hypot(...target.map((value, k) => value - eye[k])) / 2000;
        const steps = range(0.5, 2000).map((i) =>
          eye.map((value, k) => value + ((target[k] - value) * i) / 2000),
        );
        const inside = steps.flatMap((point) => crowns.filter((crown) => crown.holds(...point)));
        horizon.sees(...target);
        const overhead = crowns.filter((crown) => crown.covers(eye[0], eye[1]));
        const depthM = horizon.foliageTermsM() + horizon.leg.foliageAtStartM(overhead);
        expect(Math.abs(depthM - inside.length * stepM)).toBeLessThan(4 * stepM);
      }
    }),
    { numRuns: 30 },
  );
});
