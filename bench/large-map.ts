// A map of 10,000 buildings, from OpenStreetMap and SUMO files to a paced run.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { toDegrees } from '../src/core/math/units.ts';
import { fadebench, inScratchFolder } from './product.ts';
import { atMost, figure, type Section } from './section.ts';
import { TOWN_DURATION_S, townHouses, townTraffic } from './town.ts';
import { benchWholeRun } from './whole-run.ts';

const BUILDINGS = 10_000;
const VEHICLES = 100;
const STEP_S = 0.1;
/** On the equator, and on the middle of a UTM zone, so that the grid's north is north. */
const ORIGIN = { lon: 9, lat: 0.5, metresPerDegree: 111_000 };

const lonOf = (x: number): string => (ORIGIN.lon + x / ORIGIN.metresPerDegree).toFixed(8);
const latOf = (y: number): string => (ORIGIN.lat + y / ORIGIN.metresPerDegree).toFixed(8);

function osmText(): string {
  const houses = townHouses(BUILDINGS);
  const idOf = (house: number, corner: number): number => 1 + 4 * house + (corner % 4);
  const nodes = houses.flatMap((outline, i) =>
    outline.map(([x, y], k) => `<node id="${idOf(i, k)}" lat="${latOf(y)}" lon="${lonOf(x)}"/>`),
  );
  const ways = houses.map((_, i) => {
    const refs = [0, 1, 2, 3, 4].map((k) => `<nd ref="${idOf(i, k)}"/>`).join('');
    return `<way id="${i + 1}">${refs}<tag k="building" v="yes"/><tag k="height" v="18"/></way>`;
  });
  return ['<osm version="0.6">', ...nodes, ...ways, '</osm>'].join('\n');
}

function fcdText(): string {
  const traffic = townTraffic(VEHICLES);
  const steps = Array.from({ length: TOWN_DURATION_S / STEP_S + 1 }, (_, step) => {
    const share = (step * STEP_S) / TOWN_DURATION_S;
    const vehicles = traffic.map(({ id, waypoints: [[, x0, y0], [, x1, y1]] }) => {
      const place = `x="${lonOf(x0 + share * (x1 - x0))}" y="${latOf(y0 + share * (y1 - y0))}"`;
      return `<vehicle id="${id}" ${place} angle="${(toDegrees(Math.atan2(x1 - x0, y1 - y0)) + 360) % 360}"/>`;
    });
    return `<timestep time="${(step * STEP_S).toFixed(1)}">${vehicles.join('\n')}</timestep>`;
  });
  return ['<fcd-export>', ...steps, '</fcd-export>'].join('\n');
}

export const largeMap: Section = {
  onRequest: true,
  measure: () =>
    inScratchFolder(async (folder) => {
      await writeFile(join(folder, 'town.osm'), osmText());
      await writeFile(join(folder, 'town.fcd.xml'), fcdText());
      const files = ['--map', 'town.osm', '--traffic', 'town.fcd.xml', '--out', 'town.yaml'];
      const imported = await fadebench<{ buildings: number }>(folder, [
        'import',
        ...files,
        '--tx',
        'tx',
        '--rx',
        'rx',
      ]);
      const run = await benchWholeRun(join(folder, 'town.yaml'));
      const figures = [
        figure(`Importing ${imported.buildings} buildings and ${VEHICLES} vehicles`, imported.wallS, ' s'),
        atMost(`  its paced run, up to ${run.maxActivePaths} paths: late regions`, run.lateRegions, 0, ''),
        atMost('  processor', run.cores, 1, ' cores'),
        figure('  peak memory', run.peakMemoryMb, ' MB'),
      ];
      return { values: { importS: imported.wallS, ...run }, figures };
    }),
};
