/**
 * `corrupt`: its checksum failed, so nothing in it is trusted. `lost`: the log says that it was sent and did
 * not arrive. `silent`: a row for a span of time in which nothing arrived.
 */
export type Outcome = 'received' | 'corrupt' | 'lost' | 'silent';

export interface GeoPosition {
  latDeg: number;
  lonDeg: number;
}

/** One record of a receiver, whatever its format. A number that is not known is NaN. */
export interface ModemFrame {
  outcome: Outcome;
  /** On the modem's or the capture's own clock; Unix time where the format has a date. */
  timeS: number;
  /** Empty where the format does not name it. */
  sender: string;
  /** Named only by logs that hold several receivers. */
  receiver: string;
  seq: number;
  /** Where `seq` wraps. NaN where the format does not say. */
  seqModulus: number;
  /** Tells apart the counters of a sender that has several. */
  counter: string;
  /** The combined level, or else the stronger antenna's. */
  rssiDbm: number;
  antennasDbm?: number[];
  noiseDbm: number;
  snrDb: number;
  rateMbps: number;
  /** The receiver's. */
  position?: GeoPosition;
  /** The receiver's, in the log's own plane. */
  pointM?: [x: number, y: number];
  senderPosition?: GeoPosition;
  distanceM: number;
  speedMps: number;
  /** Sent by Fadebench's software modem. */
  simulated: boolean;
}

export const newFrame = (): ModemFrame => ({
  outcome: 'received',
  timeS: NaN,
  sender: '',
  receiver: '',
  seq: NaN,
  seqModulus: NaN,
  counter: '',
  rssiDbm: NaN,
  noiseDbm: NaN,
  snrDb: NaN,
  rateMbps: NaN,
  distanceM: NaN,
  speedMps: NaN,
  simulated: false,
});

/** NaN for what no receiver measures: 0, 127, −127, −128 and −32768 all stand for "no value" somewhere. */
export const levelOrNaN = (dbm: number): number => (dbm < 0 && dbm > -127 ? dbm : NaN);

/** Takes the stronger antenna of those in use, with its noise. */
export function setAntennas(frame: ModemFrame, levelsDbm: number[], noisesDbm: number[]): void {
  frame.antennasDbm = levelsDbm.map(levelOrNaN);
  for (const [i, dbm] of frame.antennasDbm.entries()) {
    if (Number.isNaN(dbm) || dbm <= frame.rssiDbm) continue;
    frame.rssiDbm = dbm;
    frame.noiseDbm = levelOrNaN(noisesDbm[i]);
  }
}

/** Undefined for 0, 0 and for values off the globe, which receivers give while they have no fix. */
export function geoPosition(latDeg: number, lonDeg: number): GeoPosition | undefined {
  const isFix = Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180 && (latDeg !== 0 || lonDeg !== 0);
  return isFix ? { latDeg, lonDeg } : undefined;
}
