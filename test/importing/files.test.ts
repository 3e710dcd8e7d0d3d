import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/main/files/package-root.ts';
import { readUserFile } from '../../src/main/files/read.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { writeFileAtomically } from '../../src/main/files/write.ts';
import { inspectFile } from '../../src/main/importing/inspect.ts';
import { FCD, GEOJSON, NET, OSM, POLY, ROUTES } from '../formats/samples.ts';
import { scratchFolder } from '../support/outside.ts';

const SCENARIO = 'version: 1\nlinks: [{ channel: { model: paths, paths: [{ delayNs: 5 }] } }]\n';
const folder = scratchFolder();
const save = (content) => {
  writeFileSync(join(folder, 'file.dat'), content);
  return join(folder, 'file.dat');
};

test('says why a file cannot be read', async () => {
  const packed = gzipSync('x'.repeat(5000));
  await expect(readUserFile(join(folder, 'none'), 99)).rejects.toThrow('none: no such file');
  await expect(readUserFile(folder, 99)).rejects.toThrow('a folder');
  await expect(readUserFile(save('x'.repeat(100)), 99)).rejects.toThrow('limit of 99 bytes');
  await expect(readUserFile(save(packed), 99)).rejects.toThrow('unpacked, the file is larger');
  await expect(readUserFile(save(packed.subarray(0, 20)), 9999)).rejects.toThrow('damaged or cut short');
});

test('of two writers that must not overwrite, one wins and nothing else is left', async () => {
  const path = join(folder, 'new', 'out');
  const results = await Promise.allSettled(
    ['0', '1'].map((text) => writeFileAtomically(path, text, { overwrite: false })),
  );
  const winner = Number(readFileSync(path, 'utf8'));
  expect([results[winner].status, results[1 - winner].reason.name]).toEqual(['fulfilled', 'InputError']);
  expect(readdirSync(join(folder, 'new'))).toEqual(['out']);
});

test('loads a scenario file, and finds the package', async () => {
  const { scenario } = await loadScenario(save(Buffer.from(SCENARIO, 'utf16le')));
  expect(scenario.links[0].channel.paths[0].delayNs).toBe(5);
  await expect(loadScenario('no-such-street')).rejects.toThrow('no such file or bundled scenario');
  expect(packagePath('test', 'importing')).toBe(import.meta.dirname);
});

test.each([
  ['osm', OSM, { buildings: 1, trees: 1, courtyards: 1 }],
  ['geojson', GEOJSON, { buildings: 1, trees: 1, courtyards: 1 }],
  ['sumo-poly', POLY, { buildings: 1, trees: 1 }],
  ['sumo-net', NET, { roads: 1 }],
  ['sumo-routes', ROUTES, { vehicles: 1 }],
  ['sumo-fcd', FCD, { vehicles: 2, samples: 9 }],
  ['scenario', SCENARIO, { links: 1 }],
])('knows %s by its content, packed or not', async (format, text, facts) => {
  expect(await inspectFile(save(text))).toMatchObject({ format, ...facts });
  expect(await inspectFile(save(gzipSync(text)))).toMatchObject({ format, ...facts });
});

test.each([
  ['\0\0\0\r\n\tOSMHeader\x18', 'osmium cat'],
  ['<!DOCTYPE html><html></html>', 'web page'],
  ['{"version": 0.6, "osm3s": {}, "elements": []}', 'Overpass JSON'],
  ['a,b\n1,2\n', 'not recognised'],
  ['', 'empty'],
])('says what to do with %j', async (content, advice) => {
  await expect(inspectFile(save(content))).rejects.toThrow(advice);
});
