import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { parseMessage } from '../../src/formats/bridge/messages.ts';
import { readGeoJson } from '../../src/formats/geojson/read.ts';
import { readGpx } from '../../src/formats/gpx/read.ts';
import { patternReader } from '../../src/formats/modems/text/pattern.ts';
import { readNmea } from '../../src/formats/nmea/read.ts';
import { readOsm } from '../../src/formats/osm/read.ts';
import { readPathList } from '../../src/formats/path-list/read.ts';
import { recogniseText } from '../../src/formats/recognise.ts';
import { FRAMES_HEADER } from '../../src/formats/run/frame-row.ts';
import { FramesCsvReader } from '../../src/formats/run/frames-csv.ts';
import { readDocument } from '../../src/formats/scenario/document.ts';
import { patchScenarioText } from '../../src/formats/scenario/patch.ts';
import { parseScenario } from '../../src/formats/scenario/read.ts';
import { isNoError, parseNumber, parseTrace, ReplyLines } from '../../src/formats/scpi/replies.ts';
import { parseSigmfMeta } from '../../src/formats/sigmf/meta.ts';
import { readSumoFcd } from '../../src/formats/sumo/fcd.ts';
import { readSumoNet } from '../../src/formats/sumo/net.ts';
import { readSumoPoly } from '../../src/formats/sumo/poly.ts';
import { readSumoRoutes } from '../../src/formats/sumo/routes.ts';
import { readTapTable } from '../../src/formats/tap-table/read.ts';
import { decodeText } from '../../src/formats/text/decode.ts';
import { readTrackCsv } from '../../src/formats/tracks/csv.ts';
import { traceOfTracks } from '../../src/formats/tracks/to-trace.ts';
import { planRun } from '../../src/main/engine/plan.ts';
import { parseAddress } from '../../src/main/feeds/pose-feed.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { mapFacts, traceFacts } from '../../src/main/importing/facts.ts';
import { parseRadio } from '../../src/main/radios/address.ts';
import { Connection } from '../../src/main/service/connection.ts';
import { FCD, GEOJSON, NET, OSM, POLY, ROUTES } from '../formats/samples.ts';
import { cutUp } from './mutate.ts';

const textOf = (bytes) => decodeText(bytes, 'f').text;
const file = (folders, samples, read, more) => ({
  folders,
  samples,
  read: (bytes) => read(textOf(bytes), 'f'),
  ...more,
});
const then = (read, derive) => (text, name) => {
  const result = read(text, name);
  return [result, derive(result)];
};
const map = (folders, sample, read) => file(folders, [sample], then(read, mapFacts));
const track = (folder, samples, read) => file([folder], samples, then(read, traceOfTracks));
const faultIn = (channel) => scenarioSchema.safeParse({ version: 1, links: [{ channel }] }).error?.message;

/** What a table's reader accepts must make a valid scenario. */
const table = (folder, samples, read, channelOf) =>
  file(
    [folder],
    samples,
    then(read, (result) => {
      expect(faultIn(channelOf(result))).toBeUndefined();
    }),
  );

const STREET = `version: 1
radio: { carrierHz: 5.9e9 }
scene:
  buildings:
    - &a { outline: [[0, 10], [20, 10], [20, 30]], heightM: 9 }
    - { <<: *a, outline: [[30, 10], [40, 10], [40, 30]] }
  vegetation: [{ outline: [[0, -9], [5, -9], [5, -4]] }]
  roads: [{ centerline: [[0, 0], [100, 0]] }]
  vehicles:
    - id: 007
      waypoints: [[0, 0, 0], [10, 100, 0]]
links:
  - tx: { vehicle: 007 }
    rx: { position: [50, -5], heightM: 2 }
    channel:
      model: geometric # A comment.
      environment: highway
`;
const TRACKS = `{"version": 1, "durationS": 1, "emulator": {"regionUs": 256, "maxDelayNs": 900}, "links": [
  {"channel": {"model": "tracks", "tracks": [{"points": [[0, 100, -80, 5], [2, 99, -81, 7]]}]}},
  {"channel": {"model": "tdl", "taps": [{"delayNs": 50, "dopplerHz": 100}]}, "modem": {"frameBytes": 200}}]}`;
const SCENARIOS = [
  STREET,
  TRACKS,
  readFileSync(packagePath('resources', 'scenarios', 'one-path.yaml'), 'utf8'),
];

function firstFrame(text, file) {
  const { scenario, regions } = planRun(
    { scenario: parseScenario(text, file), text, file, warnings: [] },
    {},
  );
  const { coefficients } = new Channel(scenario).compute(0);
  return { regions, durationS: scenario.durationS, sum: coefficients.reduce((sum, value) => sum + value) };
}

function edited(text, file) {
  parseScenario(text, file);
  const wanted = { ...readDocument(text, file), seed: 5, radio: { carrierHz: 2e9 } };
  const patched = patchScenarioText(text, wanted);
  if (patched !== undefined) expect(readDocument(patched, file)).toEqual(wanted);
  return patched;
}

function frameRows(bytes, random) {
  const rows = [];
  const reader = new FramesCsvReader('f', (row) => rows.push({ ...row }));
  for (const piece of cutUp(random, bytes)) reader.push(piece.toString('latin1'));
  return [rows, reader.end()];
}

function scpiReplies(bytes, random) {
  const lines = new ReplyLines();
  const replies = cutUp(random, bytes).flatMap((piece) => lines.push(piece.toString('latin1')));
  return replies.map((reply) => [parseNumber(reply), parseTrace(reply), isNoError(reply)]);
}

/** Every command answers with its checked input. */
async function command(bytes) {
  const reply = await new Promise((resolve) => {
    const connection = new Connection(new Proxy({}, { get: () => (input) => input }), resolve);
    if (!connection.receive(String(bytes))) resolve('{}');
    setImmediate(resolve, '{}');
  });
  expect(JSON.parse(reply).fault?.kind ?? 'input').toBe('input');
  return reply;
}

const SENTENCES =
  '$GPGGA,235959,3351.000,S,07030.000,W,1,08,0.9,5,M,4,M,,\n$GPRMC,235959,A,3351.000,S,07030.000,W,0,0,311223,,\n$GPZDA,000000,01,01,2024,,\n$GPGLL,3351.600,S,07030.000,W,000001,A\n';
const GPX =
  '<gpx><trk><name>a</name><trkseg><trkpt lat="1" lon="2"><time>2024-01-01T01:00:00+01:00</time></trkpt><trkpt lat="1.1" lon="2"><time>2024-01-01T00:00:09Z</time></trkpt></trkseg></trk></gpx>';
const TAPS =
  'delay_ns,power_db,fading,spectrum,doppler_hz,k_db\n0,0,rice,flat,100,6.5\n83.5,-14,rayleigh,half-bathtub,-492,\n';
const PATHS = [
  'time_s,path_id,delay_ns,gain_db,doppler_hz\n0,a,100,-80,5\n0,b,150,-90,9\n1,a,99,-81,7\n2,a,98,-82,7\n2,b,150,-90,9\n',
  'time_ms;path;delay_us;re;im\n0;a;0,1;1e-4;0\n1000;a;0,099;0;1e-4\n2000;a;0,098;1e-4;0\n3000;b;1;1e-5;0\n',
];
const POSITIONS = [
  'time,lat,lon\n1,48.5,16\n0:00:02,48.6,16\n',
  'Drive\nDate;Time;x (m);y (m);vehicle\n14.03.2025;10:00:00;1,5;2;"a;b"\n14.03.2025;10:00:01;2,5;2;"a;b"\n',
];

export const TEXT_PARSERS = {
  'OSM XML': map(['osm', 'xml'], OSM, readOsm),
  GeoJSON: map(['geojson'], JSON.stringify(JSON.parse(GEOJSON)), readGeoJson),
  'SUMO polygons': map(['sumo'], POLY, readSumoPoly),
  'SUMO networks': map(['sumo'], NET, readSumoNet),
  'SUMO routes': file(['sumo'], [ROUTES], readSumoRoutes),
  'SUMO traces': file(['sumo'], [FCD], then(readSumoFcd, traceFacts)),
  GPX: track('gpx', [GPX], readGpx),
  NMEA: track(
    'nmea',
    [SENTENCES, '$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n'],
    readNmea,
  ),
  'tables of positions': track('tracks', POSITIONS, readTrackCsv),
  'tables of taps': table('tap-table', [TAPS], readTapTable, ({ taps }) => ({ model: 'tdl', taps })),
  'path lists': table(
    'path-list',
    PATHS,
    (text, name) => readPathList(text, name, 5.9e9),
    ({ tracks }) => ({ model: 'tracks', tracks }),
  ),
  scenarios: file(['scenario'], SCENARIOS, parseScenario),
  'scenarios that are run': file([], SCENARIOS, firstFrame, { rounds: 20 }),
  'scenarios that are edited': file([], SCENARIOS, edited, { rounds: 80 }),
  'SigMF metadata': file(
    ['sigmf'],
    [
      '{"global": {"core:datatype": "cf32_le", "core:sample_rate": 20e6, "core:num_channels": 1}, "captures": [{"core:frequency": 5.9e9}]}',
    ],
    parseSigmfMeta,
  ),
  'text of any format and encoding': file(
    ['text'],
    [NET, TAPS, STREET, GPX, Buffer.from(`\uFEFF${POSITIONS[1]}`, 'utf16le'), Buffer.from(POLY, 'latin1')],
    (text, name) => [recogniseText(text, name), text],
  ),
  'frames.csv': {
    folders: ['run'],
    samples: [
      `${FRAMES_HEADER}0.01,"a,b",0,1,-70.5,-90,12.5,20,-91,los,3,0.01,0,1\n0.02,c,1,0,,-95,13,,-96,nlos,2,0.02,0,1\n`,
    ],
    read: frameRows,
    unknown: /^(?!timeS)/,
  },
  'SCPI replies': {
    folders: ['scpi'],
    samples: ['-7.05E+01\r\n#217-70.5,-80,9.1e1\n+0,"No error"\n'],
    read: scpiReplies,
    live: true,
  },
  "the bridge's messages": {
    folders: ['bridge'],
    samples: [
      '{"type":"hello","protocol":1,"uhd":"4.3"}',
      '{"type":"status","receivedSamples":9,"transmittedSamples":8,"overflows":0,"lostSamples":0,"underflows":0,"latePackets":0,"unlocks":0,"inputPower":0.1,"inputClipped":0,"outputPower":0.2,"outputClipped":0}',
    ],
    read: (bytes) => parseMessage(String(bytes)),
    live: true,
  },
  patterns: {
    samples: ['got #{seq} on {*} at {rssi} dBm'],
    read: (bytes) => patternReader({ pattern: String(bytes) })('[12] got #7  on 180 at -71 dBm'),
    unknown: /./,
  },
  'radio addresses': {
    samples: [
      'udp://[::1]:47800',
      'uhd:addr=127.0.0.1,type=x300',
      'zmq:in=tcp://127.0.0.1:2000,out=ipc://a,timeout=5',
    ],
    read: (bytes) => parseRadio(String(bytes), '--radio'),
  },
  'feed addresses': {
    samples: ['rdb+udp://[::1]:48190', 'sumo://localhost:8813/'],
    read: (bytes) => parseAddress(String(bytes), '--feed'),
  },
  commands: {
    samples: [
      '{"id":1,"command":"feed.configure","input":{"kind":"json","port":4000,"durationS":2.5}}',
      '{"id":2,"command":"feed.scene","input":{"scenario":{"id":"bundled:a","draft":{"links":[{"id":[1]}]}}}}',
    ],
    read: command,
    live: true,
  },
};
