// The files of a user that the docs name. All are simulated.
import { readFileSync } from 'node:fs';
import { encodeIqCal } from '../../src/formats/uhd-cal/iq-cal.ts';
import { dot11, pcap } from '../modems/support.ts';
import { dataPath } from '../support/outside.ts';

export const FRAMES_PER_S = 100;
const RADIOTAP = 127;
const DRIVE = { startS: 1_700_000_000, durationS: 20, speedMps: 15 };
/** Where docs/field-drives.md puts the sender. */
const SENDER = { lat: 48.2082, lon: 16.3738 };
const METRES_PER_DEGREE = 111_200;
const northM = (timeS) => 10 + DRIVE.speedMps * timeS;

/** A file of the Neukölln set, with the docs' names for its vehicles and its files. */
export const cityFile = (name) =>
  readFileSync(dataPath('scenes', name), 'utf8')
    .replaceAll('id="tx"', 'id="car1"')
    .replaceAll('id="rx"', 'id="car2"')
    .replaceAll('neukolln.', 'city.');

export const CAPTURE_HEADER = pcap(RADIOTAP, []);

/** A capture's record of a numbered frame, with a radiotap header that holds only the level. */
export function capturedFrame(seq, dbm) {
  const radiotap = Buffer.from([0, 0, 9, 0, 0x20, 0, 0, 0, 256 + Math.round(dbm)]);
  const stamp = [DRIVE.startS + Math.floor(seq / FRAMES_PER_S), (1e6 * (seq % FRAMES_PER_S)) / FRAMES_PER_S];
  return pcap(RADIOTAP, [Buffer.concat([radiotap, dot11(seq)])], () => stamp).subarray(CAPTURE_HEADER.length);
}

/** A car that drives north, away from the sender. */
export function driveTrack() {
  const points = Array.from({ length: DRIVE.durationS + 1 }, (_, timeS) => {
    const time = new Date(1000 * (DRIVE.startS + timeS)).toISOString();
    const lat = SENDER.lat + northM(timeS) / METRES_PER_DEGREE;
    return `<trkpt lat="${lat}" lon="${SENDER.lon}"><time>${time}</time></trkpt>`;
  });
  return `<gpx><trk><trkseg>${points.join('')}</trkseg></trk></gpx>`;
}

/** What that car hears in free space, with a ripple. */
export function driveCapture() {
  const frames = Array.from({ length: DRIVE.durationS * FRAMES_PER_S }, (_, seq) =>
    capturedFrame(seq, -28 - 20 * Math.log10(northM(seq / FRAMES_PER_S)) + 3 * Math.sin(seq)),
  );
  return Buffer.concat([CAPTURE_HEADER, ...frames]);
}

export const RAYS = `time_s,path_id,delay_ns,gain_db,phase_deg,doppler_hz
0,direct,100,-70,0,0
0,wall,350,-80,90,0
1,direct,100,-71,0,0
1,wall,350,-79,90,0
`;

export const calFile = (serial) =>
  encodeIqCal({
    name: 'tx_dc',
    serial,
    unixTimeS: DRIVE.startS,
    rows: [{ loHz: 5.94e9, re: 0.01, im: -0.02, suppressionDb: 60, improvementDb: 30 }],
  });
