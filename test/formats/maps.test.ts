import { describe, expect, test } from 'vitest';
import { readGeoJson } from '../../src/formats/geojson/read.ts';
import { parseCount, parseLengthM } from '../../src/formats/osm/lengths.ts';
import { readOsm } from '../../src/formats/osm/read.ts';
import { GEOJSON, OSM, SQUARE, collection, feature, multipolygon, osmWith, tag, way } from './samples.ts';
import { faultOf } from './support.ts';

const BUILDING = tag('building', 'yes');
const OUTER = [1, 2, 3, 4, 1];
const INNER = [5, 6, 7, 8, 5];
const osm = (...elements) => readOsm(osmWith(...elements), 'm.osm');
const geoJson = (text) => readGeoJson(text, 'm.json');

test.each([
  ['OSM', () => readOsm(OSM, 'm')],
  ['GeoJSON', () => geoJson(GEOJSON)],
])('%s gives the block, its courtyard and the street', (_, read) => {
  const { features, warnings } = read();
  expect(features).toMatchObject({
    buildings: [{ heightM: 21, outline: { length: 5 }, courtyards: [{ length: 5 }] }],
    trees: [{ heightM: 14.5, position: [11.0008, 48.0001] }],
    poles: [{ kind: 'lamp' }],
    roads: [{ widthM: 9.75 }],
    strips: [{ widthM: 1, heightM: 2 }],
  });
  expect(warnings).toEqual([]);
});

describe('OSM', () => {
  test('reads lengths and counts as mappers write them', () => {
    const lengths = ['8', '4m', '48.5 m', '8,5', '10 ft', `10'6"`, '6;9'].map(parseLengthM);
    expect(lengths).toEqual([8, 4, 48.5, 8.5, 3.048, 3.2004, 9].map((m) => expect.closeTo(m, 9)));
    expect(['tall', '', '3 storeys'].map(parseLengthM)).toEqual([undefined, undefined, undefined]);
    expect(['3', '3.5', '2,5', '2,4', '3-5', 'x'].map(parseCount)).toEqual([3, 3.5, 2.5, 4, 5, undefined]);
  });

  test('takes height, then levels, then a default', () => {
    const heightM = (tags) => osm(way(20, OUTER, tags)).features.buildings[0].heightM;
    expect(heightM(BUILDING + tag('height', '7') + tag('building:levels', '5'))).toBe(7);
    expect(heightM(BUILDING + tag('height', 'tall') + tag('building:levels', '5'))).toBe(15);
    expect([heightM(BUILDING), heightM(tag('building', 'garage'))]).toEqual([12, 3]);
  });

  test.each([
    [way(20, OUTER, tag('building', 'roof')), 'no walls'],
    [way(20, OUTER, BUILDING + tag('min_height', '6')), 'no walls'],
    [way(20, OUTER, BUILDING + tag('location', 'underground')), 'underground'],
    [way(20, OUTER, tag('building:part', 'yes')), 'building parts'],
    [way(20, OUTER, BUILDING).replace('id=', 'action="delete" id='), 'deleted'],
    [way(20, [1, 2, 3], BUILDING), 'not closed'],
    [way(20, [1, 2, 99, 4, 1], BUILDING), 'nodes missing'],
    [
      way(22, INNER) +
        multipolygon(
          30,
          [
            [20, 'outer'],
            [22, 'inner'],
          ],
          BUILDING,
        ),
      'without a complete outline',
    ],
    ['<remark>runtime error: out of time</remark>', 'may be incomplete'],
  ])('leaves out %s with a warning', (element, cause) => {
    const { features, warnings } = osm(element);
    expect(features.buildings).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining(cause)]);
  });

  test('finds the courtyard when roles are empty, or the tags are on the outer way', () => {
    const noRoles = osm(
      way(20, OUTER),
      way(22, INNER),
      multipolygon(
        30,
        [
          [22, ''],
          [20, ''],
        ],
        BUILDING,
      ),
    );
    const older = osm(
      way(20, OUTER, BUILDING),
      way(22, INNER),
      multipolygon(30, [
        [20, 'outer'],
        [22, 'inner'],
      ]),
    );
    for (const { features } of [noRoles, older])
      expect(features.buildings).toMatchObject([{ courtyards: { length: 1 } }]);
  });

  test("reads Overpass's inline geometry and untagged repeats", () => {
    const inline = SQUARE.map(([lon, lat]) => `<nd ref="77" lat="${lat}" lon="${lon}"/>`).join('');
    const { features } = osm(`<way id="20">${inline}${BUILDING}</way>`, way(20, OUTER));
    expect(features.buildings).toMatchObject([{ outline: SQUARE }]);
  });

  test('names the line of a fault, and expands no entities', () => {
    const fault = (text) => faultOf(() => readOsm(text, 'm.osm'));
    expect(fault(OSM.replace('48.0007', '48,0007'))).toBe(
      'm.osm:5: <node> has lat="48,0007", which is not a number; write decimals with a point',
    );
    expect(fault(OSM.slice(0, 300))).toContain('cut short');
    expect(fault('<!DOCTYPE osm [<!ENTITY a "b">]>\n<osm>&a;</osm>')).toMatch(/^m.osm:2:.*not expanded/);
    expect(fault('<osm>'.repeat(100))).toContain('nested more than 64');
  });
});

describe('GeoJSON', () => {
  test('takes plain footprints as buildings, one for each part', () => {
    const { features } = geoJson(collection(feature('MultiPolygon', [[SQUARE], [SQUARE]], { HEIGHT: 9 })));
    expect(features.buildings).toMatchObject([{ heightM: 9 }, { heightM: 9 }]);
    expect(
      geoJson(JSON.stringify({ type: 'Polygon', coordinates: [SQUARE] })).features.buildings,
    ).toHaveLength(1);
  });

  test('does not take other areas as buildings', () => {
    const areas = [{ building: 'yes' }, { leisure: 'park' }, { name: 'district' }, { building: 'no' }];
    const { features } = geoJson(collection(...areas.map((tags) => feature('Polygon', [SQUARE], tags))));
    expect(features.buildings).toMatchObject([{ id: 'feature/0' }]);
  });

  test('reads one feature a line, with nested or packed tags', () => {
    const lines = [
      { tags: { building: 'yes', height: '5' } },
      { other_tags: '"building"=>"yes","height"=>"6"' },
    ];
    const text = lines.map((tags) => `\x1e${JSON.stringify(feature('Polygon', [SQUARE], tags))}\n`).join('');
    expect(geoJson(text).features.buildings).toMatchObject([{ heightM: 5 }, { heightM: 6 }]);
  });

  test('follows a crs that it knows, and refuses metres otherwise', () => {
    const polygon = {
      type: 'Polygon',
      coordinates: [
        [
          [6e5, 5e6],
          [600010, 5e6],
          [6e5, 5000010],
        ],
      ],
    };
    const named = (name) => JSON.stringify({ ...polygon, crs: { type: 'name', properties: { name } } });
    expect(geoJson(named('urn:ogc:def:crs:EPSG::25832')).frame.projection).toContain('+zone=32');
    expect(faultOf(() => geoJson(named('EPSG:31468')))).toContain('"EPSG:31468" is not supported');
    expect(faultOf(() => geoJson(JSON.stringify(polygon, null, 1)))).toContain(
      'm.json:5:4: coordinates[0][0]: 600000, 5000000 is not a longitude and a latitude',
    );
  });

  test('names the line of a syntax error', () => {
    expect(faultOf(() => geoJson(GEOJSON.replace('"Feature",', '"Feature"')))).toMatch(/^m.json:6:/);
    expect(faultOf(() => geoJson(GEOJSON.replace('"yes"', 'yes')))).toMatch(/^m.json:7:/);
  });
});
