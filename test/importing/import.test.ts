import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ringContains, signedArea } from '../../src/core/scene/polygon.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { importScenario } from '../../src/main/importing/import.ts';
import { stripOutline } from '../../src/main/importing/strip.ts';
import { FCD, GEOJSON, NET, OSM, POLY, ROUTES, eastward, fcdOf, northward } from '../formats/samples.ts';
import { scratchFolder } from '../support/outside.ts';

const root = scratchFolder();

/** Saves each text under the name of its option. */
function prepare(texts) {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [name, text] of Object.entries(texts)) writeFileSync(join(folder, name), text);
  const paths = Object.fromEntries(Object.keys(texts).map((name) => [name, join(folder, name)]));
  return { ...paths, tx: 'a', rx: 'b', out: join(folder, 'out.yaml') };
}

async function run(texts, options = {}) {
  const result = await importScenario({ ...prepare(texts), ...options });
  const { scenario } = await loadScenario(result.out);
  return { ...result, scenario, scene: scenario.scene, told: result.warnings.join('\n') };
}

test('traffic alone: centres, headings, sizes and the time that the ends share', async () => {
  const { scenario, scene } = await run({ traffic: FCD, routes: ROUTES }, { environment: 'rural' });
  const links = [{ tx: { vehicle: 'a' }, rx: { vehicle: 'b' }, channel: { environment: 'rural' } }];
  expect(scenario).toMatchObject({ startS: 1, durationS: 3, links });
  expect(scene.vehicles.map(({ lengthM, waypoints }) => [lengthM, waypoints[0]])).toEqual([
    [4, [0, -2, 0, 0]],
    [12, [1, 50, -1, 90]],
  ]);
});

test('without angles the heading follows the motion', async () => {
  const { scene, told } = await run({ traffic: FCD.replace(/ angle="\d+"/g, '') });
  expect(scene.vehicles[1].waypoints[0]).toEqual([1, 50, 2.5, 90]);
  expect(told).toContain("SUMO's default size");
});

test('OSM and GeoJSON give one scene, with headings from true east', async () => {
  const [osm, geoJson] = await Promise.all([OSM, GEOJSON].map((map) => run({ map, traffic: FCD, net: NET })));
  const areaM2 = ({ scene }) => signedArea(scene.buildings[0].outline);
  // 0.0006° by 0.0006° at 48° N; two degrees east of its meridian, the UTM grid is turned by 2° · sin 48°.
  expect(areaM2(osm)).toBeCloseTo(44.775 * 66.714, -0.5);
  expect(areaM2(geoJson)).toBeCloseTo(areaM2(osm), 6);
  expect(osm.scene.vehicles[0].waypoints[0][3]).toBeCloseTo(-1.486, 1);
  expect(osm.scene.attribution).toContain('OpenStreetMap');
});

test('polygons keep their place beside the trace, with or without a location or a network', async () => {
  const bare = POLY.replace(/<location.*|<poi.*/g, '');
  for (const files of [{ map: POLY }, { map: bare }, { map: bare, net: NET }, { map: POLY, net: NET }]) {
    const { scene } = await run({ ...files, traffic: FCD, routes: ROUTES });
    const [, x, y] = scene.vehicles[0].waypoints[0];
    const nearestM = Math.min(...scene.buildings[0].outline.map(([cx, cy]) => Math.hypot(cx - x, cy - y)));
    expect(nearestM).toBeCloseTo(Math.hypot(2, 10), 1);
  }
});

test('uses the files that the trace names, from its own folder only', async () => {
  const header = (net) =>
    `<!-- <configuration><net-file value="${net}"/><route-files value="none,routes"/></configuration> -->`;
  const unnamed = { net: undefined, routes: undefined };
  const { scene, told } = await run(
    { map: OSM, traffic: header('C:\\sim\\net') + FCD, net: NET, routes: ROUTES },
    unnamed,
  );
  expect(scene.vehicles[0].lengthM).toBe(4);
  expect(told).toMatch(/used as the network.*\n.*used for vehicle sizes/);
  const elsewhere = prepare({ net: NET }).net;
  await expect(run({ map: OSM, traffic: header(elsewhere) + FCD })).rejects.toThrow('--net');
});

test.each([
  ['vanishes', (t) => (t < 2 || t > 4) && eastward(t)],
  ['teleports', (t) => eastward(t < 5 ? t : t + 30)],
])('a vehicle that %s is split, and the link takes the longest piece', async (_, motion) => {
  const { scenario, scene, told } = await run({
    traffic: fcdOf(12, (t) => ({ a: motion(t), b: northward(t) })),
  });
  expect(scene.vehicles.map(({ id }) => id)).toEqual(['a', 'a#2', 'b']);
  expect(scenario).toMatchObject({ startS: 5, durationS: 6, links: [{ tx: { vehicle: 'a#2' } }] });
  expect(told).toContain('"a at 5 s"');
});

test('a sparse trace is not split, and a single sample parks nothing', async () => {
  const motion = (t) => (t % 5 === 0 ? { a: eastward(t), b: northward(t), c: t === 5 && eastward(0) } : {});
  const { scene, told } = await run({ traffic: fcdOf(16, motion) });
  expect(scene.vehicles.map(({ waypoints }) => waypoints.length)).toEqual([4, 4]);
  expect(told).toContain('single sample');
});

test('warns of a lane change in one step', async () => {
  const motion = (t) => ({ a: { ...eastward(t), y: t < 2 ? 0 : 3.2 }, b: northward(t) });
  expect((await run({ traffic: fcdOf(4, motion) })).told).toMatch(/lanechange.duration.*"a at 2 s"/);
});

test.each([
  [{ traffic: FCD }, { tx: 'car' }, '--tx: the trace has no vehicle "car". It has "a", "b"'],
  [{ traffic: FCD }, { rx: 'B' }, 'did you mean "b"?'],
  [{ traffic: FCD }, { rx: 'a' }, 'choose two vehicles'],
  [
    { traffic: fcdOf(4, (t) => ({ [t < 2 ? 'a' : 'b']: eastward(t) })) },
    {},
    '"a" (0 to 1 s) and "b" (2 to 3 s) never',
  ],
  [{ traffic: fcdOf(2, () => ({})) }, {}, 'holds no vehicles'],
  [{ traffic: ROUTES }, {}, 'this is a SUMO route file, not a trace'],
  [{ traffic: FCD, map: OSM }, {}, 'give the SUMO network with --net'],
  [{ traffic: FCD, map: OSM, net: NET.replace(/\+proj[^"]*/, '!') }, {}, 'no projection'],
  [{ traffic: FCD, map: OSM.replaceAll('lat="48.', 'lat="49.'), net: NET }, {}, 'the map lies 111.'],
])('refuses case %#, and writes nothing', async (texts, options, message) => {
  const all = { ...prepare(texts), ...options };
  await expect(importScenario(all)).rejects.toThrow(message);
  expect(existsSync(all.out)).toBe(false);
});

test('replaces an output only when forced, and an input never', async () => {
  const options = prepare({ traffic: FCD });
  writeFileSync(options.out, 'mine');
  await expect(importScenario(options)).rejects.toThrow('already exists');
  await expect(importScenario({ ...options, out: options.traffic, force: true })).rejects.toThrow(
    'one of the inputs',
  );
  expect(await importScenario({ ...options, force: true })).toMatchObject({ vehicles: 2 });
});

test('a hedge round a garden does not fill it', () => {
  const outline = stripOutline(
    [
      [0, 0],
      [10, 0],
      [10, 10],
      [0, 10],
      [0, 0],
    ],
    1,
  );
  expect([ringContains(outline, 10.4, 5), ringContains(outline, 5, 5)]).toEqual([true, false]);
});
