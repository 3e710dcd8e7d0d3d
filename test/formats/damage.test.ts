import fc from 'fast-check';
import { test } from 'vitest';
import { readGeoJson } from '../../src/formats/geojson/read.ts';
import { readOsm } from '../../src/formats/osm/read.ts';
import { recogniseText } from '../../src/formats/recognise.ts';
import { readSumoFcd } from '../../src/formats/sumo/fcd.ts';
import { readSumoNet } from '../../src/formats/sumo/net.ts';
import { readSumoPoly } from '../../src/formats/sumo/poly.ts';
import { readSumoRoutes } from '../../src/formats/sumo/routes.ts';
import { decodeText } from '../../src/formats/text/decode.ts';
import { mapFacts, routesFacts, traceFacts } from '../../src/main/importing/facts.ts';
import { FCD, GEOJSON, NET, OSM, POLY, ROUTES } from './samples.ts';
import { damaged, resultOrInputError } from './support.ts';

test.each([
  ['OSM', OSM, readOsm, mapFacts],
  ['GeoJSON', GEOJSON, readGeoJson, mapFacts],
  ['polygons', POLY, readSumoPoly, mapFacts],
  ['network', NET, readSumoNet, mapFacts],
  ['routes', ROUTES, readSumoRoutes, routesFacts],
  ['trace', FCD, readSumoFcd, traceFacts],
])('damaged %s gives a result or an InputError', (_, sample, read, facts) => {
  const property = fc.property(damaged(sample), (text) => {
    resultOrInputError(() => recogniseText(text, 'f'));
    resultOrInputError(() => facts(read(text, 'f')));
  });
  fc.assert(property, { numRuns: 1000 });
});

test('any bytes give a format or an InputError', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 64 }), (bytes) =>
    resultOrInputError(() => recogniseText(decodeText(bytes, 'f').text, 'f')),
  );
  fc.assert(property, { numRuns: 500 });
});
