import type { Correction, Corrections, Gains, Line, OperatingPoint } from '../calibration/corrections.ts';
import { TONE_AMPLITUDE } from '../calibration/line-plan.ts';
import { Random } from '../math/random.ts';
import { dbToAmplitude, powerToDb, TWO_PI } from '../math/units.ts';

type Complex = Correction;

/** A mixer gives x + image·x* + leak. Its gain imbalance is about 2·Re image, its phase error 2·Im image. */
export interface Mixer {
  image: Complex;
  /** 1 is the converter's full scale. */
  leak: Complex;
}

export interface Impairments {
  tx: Mixer;
  rx: Mixer;
}

/** The gain of each side at which the virtual loop has neither gain nor loss. */
export const NOMINAL_GAIN_DB = 15;
export const NOMINAL_GAINS: Gains = { txGainDb: NOMINAL_GAIN_DB, rxGainDb: NOMINAL_GAIN_DB };

const LEVELS_DBC = [-28.5, -23.5] as const;
/** Each impairment turns in phase with frequency and gain, so that no one correction serves everywhere. */
const HZ_PER_TURN = 20e9;
const RADIANS_PER_DB = 0.01;

function mixerOf(seed: number, side: string, loHz: number, gainDb: number): Mixer {
  const draw = (name: string, reference: number): Complex => {
    const random = new Random(seed, 'front end', side, name);
    const size = reference * dbToAmplitude(random.uniform(...LEVELS_DBC));
    const angle = TWO_PI * (random.uniform() + loHz / HZ_PER_TURN) + RADIANS_PER_DB * gainDb;
    return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
  };
  return { image: draw('image', 1), leak: draw('leak', TONE_AMPLITUDE) };
}

export const impairmentsOf = (seed: number, at: OperatingPoint): Impairments => ({
  tx: mixerOf(seed, 'tx', at.txLoHz, at.txGainDb),
  rx: mixerOf(seed, 'rx', at.rxLoHz, at.rxGainDb),
});

/** y = wanted·x + image·x* + leak */
export type Response = Mixer & { wanted: Complex };

const ONE = { re: 1, im: 0 };
const ZERO = { re: 0, im: 0 };

/** p·a + q·b* + c */
const combine = (p: Complex, a: Complex, q: Complex, b: Complex, c = ZERO): Complex => ({
  re: p.re * a.re - p.im * a.im + q.re * b.re + q.im * b.im + c.re,
  im: p.re * a.im + p.im * a.re + q.im * b.re - q.re * b.im + c.im,
});

const chain = (first: Response, { wanted, image, leak }: Response): Response => ({
  wanted: combine(wanted, first.wanted, image, first.image),
  image: combine(wanted, first.image, image, first.wanted),
  leak: combine(wanted, first.leak, image, first.leak, leak),
});

/** UHD's balance c adds c·I, which is c·(x + x*)/2. */
const balance = ({ re, im }: Correction, leak = ZERO): Response => ({
  wanted: { re: 1 + re / 2, im: im / 2 },
  image: { re: re / 2, im: im / 2 },
  leak,
});

/** Each side with its corrections, in closed form. */
export function responsesOf({ tx, rx }: Impairments, set: Corrections): { tx: Response; rx: Response } {
  const rxLeak = { re: rx.leak.re - set.rxDc.re, im: rx.leak.im - set.rxDc.im };
  return {
    tx: chain(balance(set.txIq, set.txDc), { wanted: ONE, ...tx }),
    rx: chain({ wanted: ONE, image: rx.image, leak: rxLeak }, balance(set.rxIq)),
  };
}

/** What is truly left of each line beside the test tone, with no measurement. */
export function residualsDbc(impairments: Impairments, set: Corrections): Record<Line, number> {
  const { tx, rx } = responsesOf(impairments, set);
  const dbc = (line: Complex, { wanted }: Response, amplitude = 1): number =>
    powerToDb((line.re ** 2 + line.im ** 2) / (wanted.re ** 2 + wanted.im ** 2) / amplitude ** 2);
  return {
    txDc: dbc(tx.leak, tx, TONE_AMPLITUDE),
    txIq: dbc(tx.image, tx),
    rxDc: dbc(rx.leak, rx, TONE_AMPLITUDE),
    rxIq: dbc(rx.image, rx),
  };
}
