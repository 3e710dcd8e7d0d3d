import { ModemReceiver, ModemTransmitter, testFrameSequence } from '../src/core/dot11p/modem.ts';
import { type RateMbps, RATES } from '../src/core/dot11p/rates.ts';
import { Random } from '../src/core/math/random.ts';
import { dbToPower, THERMAL_NOISE_DBM_PER_HZ } from '../src/core/math/units.ts';

export interface Sensitivity {
  rateMbps: RateMbps;
  requiredDbm: number;
  measuredDbm: number;
}

// The standard's conditions for its sensitivity figures.
const FRAME_BYTES = 1000;
const NOISE_FIGURE_DB = 10;
const TARGET_PER = 0.1;

const SAMPLE_RATE_HZ = 20e6;
const MARGIN_SAMPLES = 400;
const COARSE_STEP_DB = 4;
const FINE_STEP_DB = 0.5;
const MAX_LEVEL_DBM = -30;

/** The share of 1000-byte frames lost at an input level, with thermal noise as the only impairment. */
export function packetErrorRate(rateMbps: RateMbps, levelDbm: number, frames: number): number {
  const transmitter = new ModemTransmitter({
    sampleRateHz: SAMPLE_RATE_HZ,
    rateMbps,
    frameBytes: FRAME_BYTES,
    txPowerDbm: levelDbm,
    seed: 1,
    link: 0,
  });
  const receiver = new ModemReceiver(SAMPLE_RATE_HZ);
  const noise = new Random('sensitivity', 2 * rateMbps);
  const deviation = Math.sqrt((dbToPower(THERMAL_NOISE_DBM_PER_HZ + NOISE_FIGURE_DB) * SAMPLE_RATE_HZ) / 2);
  const samples = new Float32Array(2 * (transmitter.frameSamples + 3 * MARGIN_SAMPLES));
  let lost = 0;
  for (let seq = 0; seq < frames; seq++) {
    const start = MARGIN_SAMPLES + (noise.uint32() % MARGIN_SAMPLES);
    samples.fill(0).set(transmitter.transmit(seq), 2 * start);
    for (let i = 0; i < samples.length; i++) samples[i] += deviation * noise.normal();
    if (!receiver.receive(samples).some(({ psdu }) => testFrameSequence(psdu) === seq)) lost++;
  }
  return lost / frames;
}

/** Brackets the level of 10 % PER, halves the bracket to 0.5 dB, and interpolates. NaN if no level works. */
function sensitivityDbm(rateMbps: RateMbps, startDbm: number, frames: number): number {
  const measure = (dbm: number): { dbm: number; per: number } => ({
    dbm,
    per: packetErrorRate(rateMbps, dbm, frames),
  });
  let good = measure(startDbm);
  let bad = good;
  while (good.per > TARGET_PER) {
    if (good.dbm > MAX_LEVEL_DBM) return NaN;
    [bad, good] = [good, measure(good.dbm + COARSE_STEP_DB)];
  }
  while (bad.per <= TARGET_PER) [good, bad] = [bad, measure(bad.dbm - COARSE_STEP_DB)];
  while (good.dbm - bad.dbm > FINE_STEP_DB) {
    const middle = measure((good.dbm + bad.dbm) / 2);
    if (middle.per > TARGET_PER) bad = middle;
    else good = middle;
  }
  return bad.dbm + ((good.dbm - bad.dbm) * (bad.per - TARGET_PER)) / (bad.per - good.per);
}

/** For each rate, the level at which 10 % of frames are lost, beside the level that the standard requires. */
export function measureSensitivity(framesPerLevel: number): Sensitivity[] {
  if (!Number.isInteger(framesPerLevel) || framesPerLevel < 1) {
    throw new RangeError(`framesPerLevel must be a positive whole number, not ${framesPerLevel}`);
  }
  return RATES.map(({ mbps, sensitivityDbm: requiredDbm }) => ({
    rateMbps: mbps,
    requiredDbm,
    measuredDbm: sensitivityDbm(mbps, requiredDbm - COARSE_STEP_DB, framesPerLevel),
  }));
}
