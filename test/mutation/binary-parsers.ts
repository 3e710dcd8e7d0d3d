import zstd from '@foxglove/wasm-zstd';
import lz4 from 'lz4js';
import { expect } from 'vitest';
import { decodeLog } from '../../src/formats/modems/log.ts';
import { EsminiReader } from '../../src/formats/osi/esmini.ts';
import { PoseJsonReader } from '../../src/formats/pose-json/format.ts';
import { RdbReader } from '../../src/formats/rdb/read.ts';
import { encodeRdb } from '../../src/formats/rdb/write.ts';
import { fromSc16 } from '../../src/formats/sc16/sc16.ts';
import { decodeMessage, encodeMessage } from '../../src/formats/stream/messages.ts';
import { encodeSampleMessage, sampleMessages } from '../../src/formats/stream/sample-messages.ts';
import { posesOf } from '../../src/formats/traci/poses.ts';
import { TRACI } from '../../src/formats/traci/wire.ts';
import { decodeIqCal, encodeIqCal } from '../../src/formats/uhd-cal/iq-cal.ts';
import { FeedMonitor } from '../../src/main/feeds/monitor.ts';
import { osiFacts, osiTrace } from '../../src/main/feeds/osi-files.ts';
import { logFacts } from '../../src/main/modems/log-facts.ts';
import { accountLog } from '../../src/main/modems/read-log.ts';
import { RadioLink, setupProblem } from '../../src/main/radios/virtual/radio-link.ts';
import * as wire from '../feeds/wire.ts';
import { c2p, hex, mappingOf, radiotap, SAMPLES } from '../modems/samples.ts';
import { decode, dot11, pcap } from '../modems/support.ts';
import { cutUp } from './mutate.ts';

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** A feed's reader, and the monitor that passes on what is usable. */
const feed = (folders, samples, push) => ({
  folders,
  samples,
  live: true,
  read(bytes, random) {
    const [monitor, frames] = [new FeedMonitor(), []];
    push(
      { frame: (frame) => frames.push(monitor.take(frame, 0)), fault: (cause) => monitor.fault(cause) },
      bytes,
      random,
    );
    return [frames, monitor.scenery, monitor.anchors, monitor.health(0).faults];
  },
});

/** For decoders whose caller ends the connection with the cause that they throw. */
const hangingUp =
  (read) =>
  async (...args) => {
    try {
      return await read(...args);
    } catch (error) {
      if (error instanceof TypeError) throw error;
      return undefined;
    }
  };

const CAR = {
  id: '3',
  name: 'van',
  x: 1,
  y: 2,
  headingRad: 0.5,
  lengthM: 5,
  widthM: 2,
  heightM: 2.5,
  velocityMps: [3, 4],
  turnRateRadPerS: 0.1,
};
const HOUSE = wire.rdbObject({
  id: 9,
  category: 5,
  type: 9,
  geometry: [9, 8, 7, 0, 0, 0],
  pos: { x: 5, y: 20 },
});
const RDB = Buffer.concat([
  encodeRdb({ timeS: 1, vehicles: [CAR] }, 1),
  wire.rdbMessage(2, [wire.rdbEntry(9, [HOUSE])]),
]);
const POSES = `{"version":1,"timeS":1.5,"projection":"+proj=utm +zone=32","vehicles":[{"id":1,"x":5e5,"y":5e6,"headingDeg":90,"vx":1,"vy":2,"centreAheadM":1.2,"turnRateDegPerS":3}],"scenery":[{"id":"h","kind":"building","x":1,"y":2,"outline":[[0,0],[9,0],[9,9]]}]}`;

const truth = (timeS) =>
  Buffer.concat([
    wire.osiTime(timeS),
    wire.osiMoving(1, { size: [4, 2, 1.5], x: 5e5 + timeS, y: 5e6 }, wire.doubles(4, 1, 0, 0)),
    wire.nested(
      4,
      wire.nested(2, ...wire.osiBase({ size: [9, 8, 7], x: 5e5, y: 5e6 + 20 })),
      wire.nested(3, wire.integer(1, 3)),
    ),
    wire.nested(14, Buffer.from('+proj=utm +zone=32')),
    wire.nested(20, wire.doubles(1, 10, 20)),
  ]);
await zstd.isLoaded;
const MCAP = await Promise.all(
  Object.entries({ '': (bytes) => bytes, lz4: lz4.compress, zstd: zstd.compress }).map(
    ([compression, pack]) =>
      wire.mcapOf([['osi3.GroundTruth', [truth(1), truth(2)]]], (chunk) => ({
        compression,
        compressedData: Uint8Array.from(pack(chunk)),
      })),
  ),
);
const trace = (folders, samples) => ({
  folders,
  samples,
  read: (bytes) => [osiFacts(bytes, 'f'), osiTrace(bytes, 'f', true)],
});

const big = (value) => Buffer.from(Float64Array.of(value).buffer).reverse().toString('hex');
const SUMO_STEP = hex(
  `00000000 07 02 00 00000000 00000001 00 00000000 9b 00000000 a4 06 00000001 00000001 61 420001${big(1)}${big(2)}` +
    ['40', '43', '44', '4d', 'bc'].map((variable) => `${variable}000b${big(2)}`).join(''),
);

const ADDRESS = { link: 0, session: 1 };
const SETUP = {
  regionSamples: 32,
  sampleRateHz: 1e6,
  maxDopplerHz: 100,
  errorTargetDb: -60,
  bufferRegions: 4,
  taps: 2,
  dimensions: 1,
  coefficientBits: 16,
  linkCount: 1,
  clockMode: 2,
};
const SESSION = [
  encodeMessage('setup', ADDRESS, SETUP),
  encodeMessage('basis', ADDRESS, {}, words(...Array(32).fill(2 ** 27))),
  encodeMessage('frame', ADDRESS, { exponent: -15, fragments: 1 }, words(9999, 77)),
  encodeMessage('clock', ADDRESS, { epoch: 1, untilRegion: 3 }),
];

/** Plays a session in which the mutant takes the place of the datagram of its type. */
function playSession(datagram) {
  const [setup, ...others] = SESSION.map((sound) =>
    decodeMessage(sound[5] === datagram[5] ? datagram : sound),
  );
  if (setup?.type !== 'setup' || setupProblem(setup.body)) return undefined;
  const link = new RadioLink(setup.body, 100);
  for (const { type, body, payload } of others.filter(Boolean)) {
    if (type === 'basis') link.acceptBasis(body.firstWord, payload);
    if (type === 'frame') link.playout.accept(body, payload, 0);
    if (type === 'clock') link.playout.setClock(body, 0);
  }
  link.playout.advance(1);
  const input = { start: 0, pairs: new Float32Array(64).fill(1) };
  const isPlayed = link.hasBasis && link.playout.playedRegions > 0;
  return [
    link.playout.status,
    isPlayed &&
      link.process({ link: 0, input, outputStart: 0, outputSamples: 32, noiseFigureDb: 9, seed: 1 }),
  ];
}

async function sampleSizes(bytes, random) {
  const sizes = [];
  for await (const { payload } of sampleMessages(cutUp(random, bytes))) sizes.push([payload.length]);
  return sizes;
}

const UNKNOWN_IN_FRAME = /^(timeS|seq|seqModulus|\w+Dbm?|rateMbps|distanceM|speedMps)$/;
const ETHERNET = 'ffffffffffff 04e548000001';
const GEO_BROADCAST = hex(
  `8947 11001a01 2040000000200100 0007 0000 000004e548000001 00000000 1c6dd500 03e56b2e 00000000`,
);
const block = (type, body) => Buffer.concat([words(type, 12 + body.length), body, words(12 + body.length)]);
const PACKET = Buffer.concat([radiotap(1, -70), Buffer.alloc(3)]);
const CAPTURES = [
  SAMPLES.pcap,
  pcap(105, [dot11(1)]),
  pcap(127, [Buffer.concat([hex('0000 1400 260000a0 200800a0 20080000 00 0c b5 b4'), dot11(1)])]),
  pcap(1, [
    Buffer.concat([hex(ETHERNET), GEO_BROADCAST]),
    Buffer.concat([
      hex(`${ETHERNET} 0800 45000000 00000000 0011 0000 7f000001 7f000001 1f07 1f07 005e 0000`),
      c2p(1),
    ]),
  ]),
  pcap(113, [Buffer.concat([hex('0000 0001 0006 04e548000001 0000'), GEO_BROADCAST])]),
  pcap(158, [Buffer.concat([Buffer.alloc(32), hex(ETHERNET), GEO_BROADCAST])]),
  pcap(276, [Buffer.concat([hex('88b5 0000 00000001 0001 00 06 04e548000001 0000'), words(7)])]),
  Buffer.concat([
    block(0x0a0d0d0a, words(0x1a2b3c4d, 1, -1, -1)),
    block(1, words(127, 0, 0x10009, 6, 0)),
    block(6, Buffer.concat([words(0, 9, 9, 61, 61), PACKET])),
  ]),
];
const DATED_ROWS =
  'time,sender,seq,rssi,lat,lon,x,y,snr,received\n2025-03-14 10:00:00.5,a,1,-70,48.1,16.3,1,2,20,1\n14.03.2025 10:00:01,a,3,-71,48.1,16.3,1,2,20,1\n1741946402,a,4,,48.1,16.3,1,2,,0\n';
const asText = (format) => (/pcap|esp32|llc/.test(format) ? SAMPLES[format] : String(SAMPLES[format]));
const MODEM_SAMPLES = {
  ...Object.fromEntries(Object.keys(SAMPLES).map((format) => [format, [asText(format)]])),
  pcap: CAPTURES,
  c2p: [c2p(1)],
  columns: [asText('columns'), DATED_ROWS],
};

const modemStream = ([format, samples]) => ({
  folders: ['modems'],
  samples,
  live: true,
  unknown: UNKNOWN_IN_FRAME,
  rounds: 250 * Math.ceil(samples.length / 2),
  read(bytes, random) {
    const { frames } = decode(format, format === 'c2p' ? [bytes] : cutUp(random, bytes), mappingOf(format));
    expect(frames.some(({ rssiDbm }) => rssiDbm >= 0 || rssiDbm <= -127)).toBe(false);
    return frames;
  },
});

function logFile(bytes) {
  const log = decodeLog(bytes, 'f');
  return log && logFacts(accountLog(log, 'f'));
}

export const BINARY_PARSERS = {
  RDB: feed(['rdb'], [RDB], (sink, bytes, random) => {
    const reader = new RdbReader(sink);
    for (const piece of cutUp(random, bytes)) reader.push(piece);
    reader.pushDatagram(bytes);
  }),
  'JSON poses': feed(['pose-json'], [POSES], (sink, bytes) => new PoseJsonReader(sink).pushDatagram(bytes)),
  "esmini's datagrams": feed(['osi'], wire.esminiDatagrams(truth(1)), (sink, bytes) =>
    new EsminiReader(sink).pushDatagram(bytes),
  ),
  TraCI: {
    ...feed(['traci'], [SUMO_STEP]),
    read: hangingUp((bytes) => {
      const step = TRACI.step.read(bytes);
      return new FeedMonitor().take({ timeS: 0, vehicles: posesOf([step, step, step], 0.1) }, 0);
    }),
  },
  'OSI traces': trace(
    ['osi'],
    [wire.osiFile([truth(1), truth(2)]), wire.osiFile([wire.nested(7, truth(1))])],
  ),
  MCAP: trace(['mcap'], MCAP),
  'the coefficient stream': { folders: ['stream'], samples: SESSION, read: playSession, live: true },
  'the sample port': {
    samples: [
      Buffer.concat([
        encodeSampleMessage({ code: 1, outputSamples: 2 }, new Float32Array(4)),
        encodeSampleMessage({ code: 2 }),
      ]),
    ],
    read: hangingUp(sampleSizes),
    live: true,
  },
  'sc16 samples': {
    folders: ['sc16'],
    samples: [words(1, 2, 3)],
    rounds: 50,
    read(bytes) {
      const pairs = new Float32Array(bytes.length >> 1);
      fromSc16(new Int16Array(Uint8Array.from(bytes).buffer, 0, pairs.length), pairs);
      return pairs;
    },
  },
  "UHD's tables": {
    folders: ['uhd-cal'],
    samples: [
      encodeIqCal({
        name: 'TX',
        serial: 'A1',
        unixTimeS: 1.7e9,
        rows: [{ loHz: 1e9, re: 0.1, im: -0.2, suppressionDb: 80, improvementDb: 50 }],
      }),
    ],
    // The two figures of merit are never used.
    read: (bytes) =>
      decodeIqCal(bytes, 'f').rows.map(({ loHz, re, im }) => [loHz, Math.asin(re), Math.asin(im)]),
  },
  ...Object.fromEntries(
    Object.entries(MODEM_SAMPLES).map((entry) => [`a modem's ${entry[0]}`, modemStream(entry)]),
  ),
  'binary logs': { samples: [...CAPTURES, SAMPLES.esp32, SAMPLES['cohda-llc']], read: logFile },
  'text logs': {
    samples: [DATED_ROWS, ...['columns', 'json-lines', 'key-value', 'cohda-fieldtest'].map(asText)],
    read: logFile,
  },
};
