import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/core/math/random.ts';

export const START_S = 1_700_000_000;
export const FREE_SPACE_1M_DB = 20 * Math.log10(299_792_458 / 5.9e9 / (4 * Math.PI));

/** A car that drives east from 10 m, past a sender at 0, 5, with nothing else in the scene. */
export const straightRoad = ({ durationS, speedMps, direct = {} }) => ({
  version: 1,
  name: 'Straight road',
  scene: {
    vehicles: [
      {
        id: 'car',
        waypoints: [
          [0, 10, 0],
          [durationS, 10 + speedMps * durationS, 0],
        ],
      },
    ],
  },
  links: [
    {
      tx: { position: [0, 5], heightM: 1.6 },
      rx: { vehicle: 'car' },
      channel: { model: 'geometric', parameters: { direct } },
    },
  ],
});

/** The log of that drive at 100 frames a second, by the log-distance law, with a receiver that is deaf below −88 dBm. */
export function syntheticDrive(
  folder,
  { durationS, speedMps, exponent, gainDb, sigmaDb, seed = 1, lateS = 0 },
) {
  const random = new Random(seed, 'drive');
  const rows = ['time,seq,rssi'];
  for (let seq = 0; seq < 100 * durationS; seq++) {
    const distanceM = Math.hypot(10 + (speedMps * seq) / 100, 5);
    const dbm =
      20 + FREE_SPACE_1M_DB + gainDb - 10 * exponent * Math.log10(distanceM) + sigmaDb * random.normal();
    if (dbm > -88) rows.push(`${(START_S + lateS + seq / 100).toFixed(2)},${seq},${dbm.toFixed(2)}`);
  }
  // Degrees at the equator, where the ellipsoid's scale is known in closed form.
  const points = Array.from({ length: durationS + 1 }, (_, t) => {
    const time = new Date(1000 * (START_S + t)).toISOString();
    return `<trkpt lat="0" lon="${10 + (10 + speedMps * t) / 111_319.4908}"><time>${time}</time></trkpt>`;
  });
  const [log, track] = ['csv', 'gpx'].map((extension) =>
    join(folder, `drive-${exponent}-${seed}.${extension}`),
  );
  writeFileSync(log, `${rows.join('\n')}\n`);
  writeFileSync(track, `<gpx><trk><trkseg>${points.join('')}</trkseg></trk></gpx>`);
  return { log, track, flags: ['--track', track, '--origin', '0,10'] };
}
