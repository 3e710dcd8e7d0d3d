// The expected values were computed from the same files with osmium, shapely and pyproj.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { boundsOf, ringContains } from '../../src/core/scene/polygon.ts';
import { projector } from '../../src/formats/frame.ts';
import { readOsm } from '../../src/formats/osm/read.ts';
import { Warnings } from '../../src/formats/warnings.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { assembleScene } from '../../src/main/importing/assemble.ts';
import { mapFacts } from '../../src/main/importing/facts.ts';
import { importScenario } from '../../src/main/importing/import.ts';
import { inspectFile } from '../../src/main/importing/inspect.ts';
import { projectFeatures } from '../../src/main/importing/scenery.ts';
import { data, dataPath, scratchFolder, testWith, tool } from '../support/outside.ts';

const withData = testWith(data('scenes'));
const folder = scratchFolder();
const file = (name) => dataPath('scenes', name);
const [MAP, GEO, XY, NET] = ['.osm', '-geo.fcd.xml', '-xy.fcd.xml', '.net.xml'].map((end) =>
  file(`neukolln${end}`),
);
const distanceM = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function frontAt(scene, id, timeS) {
  const { lengthM, waypoints } = scene.vehicles.find((vehicle) => vehicle.id === id);
  const [, x, y, headingDeg] = waypoints.find(([t]) => Math.abs(t - timeS) < 1e-6);
  const headingRad = (headingDeg * Math.PI) / 180;
  return [x + (lengthM / 2) * Math.cos(headingRad), y + (lengthM / 2) * Math.sin(headingRad)];
}

/** How much of the line from a to b lies inside buildings. */
function insideM({ buildings }, a, b) {
  const side = (p, q, r) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  let share = 0;
  for (const { outline } of buildings) {
    outline.forEach((p, i) => {
      const q = outline[(i + 1) % outline.length];
      if (side(a, b, p) > 0 === side(a, b, q) > 0) return;
      const along = side(p, q, a) / (side(p, q, a) - side(p, q, b));
      if (along > 0 && along < 1) share += side(p, q, a) > 0 ? along : -along;
    });
  }
  return share * distanceM(a, b);
}

withData('Neukölln: counts, area and box', async () => {
  expect(await inspectFile(MAP)).toMatchObject({
    buildings: 127,
    roofs: 3,
    trees: 145,
    signs: 8,
    signals: 5,
    lamps: 52,
  });
  // The reference leaves out the one relation, which lacks a member.
  const map = readOsm(readFileSync(MAP, 'utf8'), MAP);
  expect(map.features.strips).toHaveLength(8);
  map.features.buildings = map.features.buildings.filter(({ id }) => id !== 'relation/8100093');
  const facts = mapFacts(map);
  expect(facts).toMatchObject({
    buildings: 126,
    buildingBox: [13.4378294, 52.4717153, 13.4420108, 52.4751255],
  });
  expect(facts.buildingAreaM2 / 26_230).toBeCloseTo(1, 2.7);
});

withData('Helsinki: courtyards, and two buildings that are mapped twice', async () => {
  const facts = await inspectFile(file('helsinki-centre.osm'));
  expect(facts).toMatchObject({
    buildings: 75,
    duplicates: 2,
    courtyards: 11,
    trees: 83,
    signals: 20,
    lamps: 38,
  });
  expect(facts.buildingBox).toEqual([24.940307, 60.1677455, 24.9493102, 60.1728716]);
  expect(facts.buildingAreaM2 / 141_261).toBeCloseTo(1, 2.7);

  const traffic = join(folder, 'helsinki.xml');
  const step = (t) => `<timestep time="${t}"><vehicle id="a" x="24.945${t}" y="60.17"/></timestep>`;
  writeFileSync(traffic, `<fcd-export>${step(0)}${step(1)}</fcd-export>`);
  const { scene } = await assembleScene({ map: file('helsinki-centre.osm'), traffic });
  expect([scene.buildings.length, scene.buildings.flatMap((b) => b.courtyards).length]).toEqual([71, 11]);
});

withData('Erlangen: an old polygon file without a location', async () => {
  const buildingBox = [644513.08, 5492586.78, 646843.56, 5494169.44];
  expect(await inspectFile(file('erlangen.poly.xml'))).toMatchObject({ buildings: 743, buildingBox });
});

withData('both traces: counts, presence and boxes', async () => {
  const presence = [
    ['tx', 0, 77],
    ['north', 3, 29.9],
    ['van', 5, 38.4],
    ['side', 6, 78.5],
    ['rx', 12, 38.8],
  ].map(([id, startS, endS]) => ({ id, startS, endS }));
  const facts = { vehicles: 5, samples: 2371, steps: 900, presence };
  expect(await inspectFile(GEO)).toMatchObject({
    ...facts,
    box: [13.4374857, 52.47177304, 13.4412827, 52.47503876],
  });
  expect(await inspectFile(XY)).toMatchObject({ ...facts, box: [88.334, 74.283, 339.784, 439.467] });
});

withData('the geographic trace, even without its network, agrees with the metric one', async () => {
  const alone = join(folder, 'alone.xml');
  writeFileSync(alone, readFileSync(GEO, 'utf8').replace(/<!--.*?-->/s, ''));
  const waypoints = async (traffic) =>
    (await assembleScene({ traffic, routes: file('neukolln.rou.xml') })).scene.vehicles.flatMap(
      (v) => v.waypoints,
    );
  const [geo, xy] = [await waypoints(alone), await waypoints(XY)];
  expect(geo).toHaveLength(2371);
  expect(Math.max(...geo.map((point, i) => distanceM(point.slice(1), xy[i].slice(1))))).toBeLessThan(0.003);
});

withData('the imported crossing has the right distances and sight lines', async () => {
  const result = await importScenario({
    map: MAP,
    traffic: GEO,
    tx: 'tx',
    rx: 'rx',
    out: join(folder, 'n.yaml'),
  });
  expect(result).toMatchObject({ buildings: 127, trees: 145, vehicles: 5, startS: 12, durationS: 26.8 });
  const { scene } = (await loadScenario(result.out)).scenario;
  expect(scene.vehicles[2]).toMatchObject({ id: 'van', lengthM: 6.5, widthM: 2.15, heightM: 2.85 });
  const ends = (timeS) => [frontAt(scene, 'tx', timeS), frontAt(scene, 'rx', timeS)];

  // The reference counts roofs as solid, and is in UTM metres, which are this much shorter here.
  const { toMetres } = projector(scene.georeference);
  const { roofs } = projectFeatures(
    readOsm(readFileSync(MAP, 'utf8'), MAP).features,
    toMetres,
    new Warnings(MAP),
  );
  const solid = { buildings: [...scene.buildings, ...roofs] };
  const UTM_SCALE = 0.99974;
  for (const [timeS, apartM, blockedM] of [
    [12, 158.46, 67.69],
    [15, 111.04, 44.79],
    [20, 36.66, 5.03],
    [22.3, 13.72, 0],
  ]) {
    expect(distanceM(...ends(timeS)) * UTM_SCALE).toBeCloseTo(apartM, 1.7);
    expect(insideM(solid, ...ends(timeS)) * UTM_SCALE).toBeCloseTo(blockedM, 1);
  }
  const tenths = Array.from({ length: 269 }, (_, i) => 120 + i);
  expect(tenths.filter((t) => insideM(scene, ...ends(t / 10)) === 0)).toEqual(
    tenths.filter((t) => t >= 202 && t <= 251),
  );
  const centres = scene.vehicles.flatMap(({ waypoints }) => waypoints);
  expect(centres.filter(([, x, y]) => scene.buildings.some((b) => ringContains(b.outline, x, y)))).toEqual(
    [],
  );
  const [lon, lat] = projector(scene.georeference).toLonLat(frontAt(scene, 'tx', 0));
  expect([lon, lat]).toEqual([expect.closeTo(13.43793872, 7), expect.closeTo(52.47326025, 7)]);
});

/** Without a network where the system allows it, so that SUMO cannot fetch a schema. */
const OFFLINE =
  [
    ['unshare', '-n'],
    ['unshare', '-rn'],
  ].find(([command, flags]) => spawnSync(command, [flags, 'true']).status === 0) ?? [];

function sumo(program, ...args) {
  const [command, ...rest] = [...OFFLINE, program, '-X', 'never', ...args];
  execFileSync(command, rest, { stdio: 'pipe' });
}

testWith(data('scenes'), tool('polyconvert'))(
  "polyconvert's outputs land where the OSM map does",
  async () => {
    const box = async (map) => {
      const { scene } = await assembleScene({ map, traffic: XY });
      return boundsOf(scene.buildings.flatMap(({ outline }) => outline));
    };
    const expected = (await box(MAP)).map((metres) => expect.closeTo(metres, 0.7));
    for (const options of [['-n', NET], ['--proj.utm'], ['--proj.plain-geo']]) {
      const map = join(folder, 'map.poly.xml');
      sumo('polyconvert', '--osm-files', MAP, '-o', map, ...options);
      expect(await inspectFile(map)).toMatchObject({ buildings: 127 });
      expect(await box(map)).toEqual(expected);
    }
  },
);

testWith(tool('sumo'), tool('netconvert'))(
  'a packed SUMO run with a walker and a bus passenger',
  async () => {
    const [nodes, edges, net, routes, traffic] = ['n.xml', 'e.xml', 'net.xml', 'r.xml', 'fcd.xml.gz'].map(
      (name) => join(folder, name),
    );
    writeFileSync(nodes, '<nodes><node id="w" x="0" y="0"/><node id="e" x="300" y="0"/></nodes>');
    writeFileSync(edges, '<edges><edge id="road" from="w" to="e" speed="14" sidewalkWidth="2"/></edges>');
    writeFileSync(
      routes,
      `<routes><vType id="coach" vClass="coach"/>
      <vehicle id="bus" type="coach" depart="triggered"><route edges="road"/></vehicle>
      <person id="rider" depart="0"><ride from="road" to="road" arrivalPos="290" lines="bus"/></person>
      <person id="walker" depart="0" departPos="90"><walk edges="road" arrivalPos="200"/></person></routes>`,
    );
    sumo('netconvert', '-n', nodes, '-e', edges, '-o', net);
    sumo(
      'sumo',
      '--xml-validation.net',
      'never',
      '-n',
      net,
      '-r',
      routes,
      '--fcd-output',
      traffic,
      '-H',
      '-e',
      '10',
    );
    const { scene } = await assembleScene({ traffic });
    const byId = Object.fromEntries(scene.vehicles.map((vehicle) => [vehicle.id, vehicle]));
    expect(Object.keys(byId).sort()).toEqual(['bus', 'walker']);
    expect(byId).toMatchObject({ bus: { lengthM: 14, heightM: 4 }, walker: { heightM: 1.719 } });
    // SUMO starts a vehicle with its rear 0.1 m into the lane.
    expect(byId.bus.waypoints[0][1]).toBeCloseTo(7.1, 2);
  },
);
