import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readGpx } from '../../src/formats/gpx/read.ts';
import { readNmea } from '../../src/formats/nmea/read.ts';
import { readTrackCsv } from '../../src/formats/tracks/csv.ts';
import { trackFacts } from '../../src/main/field/track-facts.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { importScenario } from '../../src/main/importing/import.ts';
import { inspectFile } from '../../src/main/importing/inspect.ts';
import { loadTracks } from '../../src/main/importing/sources.ts';
import { data, dataPath, scratchFolder, testWith } from '../support/outside.ts';

const folder = scratchFolder();
const sentence = (body) =>
  `$${body}*${[...body]
    .reduce((sum, c) => sum ^ c.charCodeAt(0), 0)
    .toString(16)
    .padStart(2, '0')}`;
const NMEA = [
  'GPGGA,235959,3351.000,S,07030.000,W,1,08,0.9,5,M,4,M,,',
  'GPRMC,235959,A,3351.000,S,07030.000,W,0,0,311223,,',
  'GPGGA,000000,3351.600,S,07030.000,W,1,08,0.9,5,M,4,M,,',
  'GPRMC,000001,V,,,,,,,010124,,',
].map(sentence);
const GPX =
  '<gpx><trk><trkseg><trkpt lat="1" lon="2"><time>2024-01-01T01:00:00+01:00</time></trkpt></trkseg></trk></gpx>';
const NEW_YEAR_S = Date.UTC(2024, 0, 1) / 1000;

testWith(data('scenes'))('inspect agrees with gpsbabel on real GPX and NMEA drives', async () => {
  const gpx = await inspectFile(dataPath('scenes', 'visnjan-car.gpx'));
  expect(gpx).toMatchObject({ vehicles: 1, samples: 104, lengthM: 2736 });
  expect([gpx.start, gpx.end]).toEqual(['2020-12-18T06:15:50.000Z', '2020-12-18T06:24:24.000Z']);
  [13.711518, 45.2724756, 13.7224452, 45.2809147].forEach((edge, i) =>
    expect(gpx.box[i]).toBeCloseTo(edge, 6),
  );
  expect(await inspectFile(dataPath('scenes', 'ublox8-car.nmea'))).toMatchObject({
    ...{ vehicles: 1, samples: 9, warnings: [] },
    ...{ start: '2015-10-10T09:12:32.000Z', end: '2015-10-10T09:34:53.000Z' },
  });
});

testWith(data('modems'))('real CSV tracks are read, whole-number degrees and elapsed time too', async () => {
  const feup = await inspectFile(dataPath('modems', 'feup-drive-gps.csv'));
  expect(feup).toMatchObject({ vehicles: 1, samples: 1495, startS: 1548779007, endS: 1548780549 });
  // The known length is on a sphere.
  expect(Math.abs(feup.lengthM / 5295.2 - 1)).toBeLessThan(0.003);
  const psu = trackFacts(await loadTracks(dataPath('modems', 'psu-test-track-2obu.csv')));
  expect(psu).toMatchObject({ vehicles: 1, samples: 3016, startS: 1741.21, endS: 2055.78 });
  expect(psu.box[1]).toBeCloseTo(40.86, 1);
});

testWith(data('scenes'))(
  'a track becomes a trajectory of the same length, beside a fixed sender',
  async () => {
    const out = join(folder, 'track.yaml');
    const choice = { traffic: dataPath('scenes', 'visnjan-car.gpx'), rx: 'track', out };
    await expect(importScenario({ ...choice, tx: '@13.7142,45.2735' })).rejects.toThrow(
      'latitude comes first',
    );
    expect(await importScenario({ ...choice, tx: '@45.2735188510,13.7142099626' })).toMatchObject({
      durationS: 514,
    });
    const { scene, links } = (await loadScenario(out)).scenario;
    const way = scene.vehicles[0].waypoints;
    expect(links[0].tx.position).toEqual(way[0].slice(1, 3));
    expect(
      way.slice(1).reduce((m, [, x, y], i) => m + Math.hypot(x - way[i][1], y - way[i][2]), 0),
    ).toBeCloseTo(2736, 0);
  },
);

test('NMEA crosses midnight, and leaves out what is damaged or has no fix', () => {
  const { tracks, warnings } = readNmea(
    [...NMEA, NMEA[2].replace('3351', '3352'), NMEA[2].slice(0, 40)].join('\n'),
    'f',
  );
  expect(tracks[0].fixes).toEqual([
    { timeS: NEW_YEAR_S - 1, point: [-70.5, -33.85] },
    { timeS: NEW_YEAR_S, point: [-70.5, -33.86] },
  ]);
  expect(warnings.join()).toMatch(/without a fix.*: 1 .*checksum.*: 2 /);
});

test.each([
  'time,lat,lon\n1704067200,48.5,16.25',
  'Drive 7\n\nLongitude (deg);Latitude (deg);Date;Time\n16,25;48,5;01.01.2024;00:00:00\n;;;\n',
  'timestamp\tlat\tlng\n1704067200000\t485000000\t162500000',
  'UTC,LAT,LON\n2024-01-01T01:00:00+0100,48.5,16.25\n2024-01-01T01:00:01+0100,0,0',
])('one fix, spelt %j', (text) => {
  expect(readTrackCsv(text, 'f').tracks[0].fixes).toEqual([{ timeS: NEW_YEAR_S, point: [16.25, 48.5] }]);
});

test.each([
  ['01/02/2024 10:00:00,48,16', /f:2: time: .*two readings/],
  ['1,4813.05,824.86', /f:2: lon: .*outside ±180/],
  ['1,48,5,16,25', /f:2: .*decimal comma/],
  ['1.70407E+09,48,16', /rounded by a spreadsheet/],
])('the row %s is refused', (row, message) => {
  expect(() => readTrackCsv(`time,lat,lon\n${row}`, 'f')).toThrow(message);
});

test("a GPX time's zone is taken off", () => {
  expect(readGpx(GPX, 'f').tracks[0].fixes).toEqual([{ timeS: NEW_YEAR_S, point: [2, 1] }]);
});
