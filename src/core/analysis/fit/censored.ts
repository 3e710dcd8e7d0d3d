// The level of a frame is  y = known + gain − 10·n·log₁₀ d + σ·N(0, 1),  and the frame arrives with the
// probability  (1 − ε)·Φ((y − T)/w).  A lost frame thus says that its level was probably low.
import { meanOf } from '../compare/interval.ts';
import { minimise } from './minimise.ts';
import { logNormalCdf, logNormalDensity } from './normal.ts';

export interface Observation {
  distanceM: number;
  /** The part of the level that the law does not explain: power, antennas, obstacles. */
  knownDbm: number;
  /** NaN for a lost frame. */
  rssiDbm: number;
}

export interface Law {
  gainDb: number;
  exponent: number;
  sigmaDb: number;
}

export interface Receiver {
  /** T: half the frames at this level arrive. */
  sensitivityDbm: number;
  /** w: how gradually reception sets in. */
  widthDb: number;
  /** ε: the share that is lost at any level, to collisions or outages. */
  otherLoss: number;
}

export interface CensoredFit extends Law {
  /** Undefined where no frame was lost. */
  receiver?: Receiver;
}

/** Levels are mostly logged in whole dB, so nothing sharper can be told. */
const LEAST_DB = 0.3;
/** Levels are counted in this unit while searching, which brings all variables to one order. */
const UNIT_DB = 5;

export const isHeard = ({ rssiDbm }: { rssiDbm: number }): boolean => !Number.isNaN(rssiDbm);
export const lawDb = (law: Omit<Law, 'sigmaDb'>, distanceM: number): number =>
  law.gainDb - 10 * law.exponent * Math.log10(distanceM);

/** Ordinary least squares on the received frames alone. Loss makes its exponent too small. */
export function fitReceivedOnly(observations: readonly Observation[]): Law {
  const heard = observations.filter(isHeard);
  const x = heard.map(({ distanceM }) => -10 * Math.log10(distanceM));
  const y = heard.map(({ rssiDbm, knownDbm }) => rssiDbm - knownDbm);
  const [meanX, meanY] = [meanOf(x), meanOf(y)];
  const exponent =
    meanOf(x.map((at, i) => (at - meanX) * (y[i] - meanY))) / meanOf(x.map((at) => (at - meanX) ** 2));
  const gainDb = meanY - exponent * meanX;
  return {
    gainDb,
    exponent,
    sigmaDb: Math.sqrt(meanOf(x.map((at, i) => (y[i] - gainDb - exponent * at) ** 2))),
  };
}

/** The chance that a frame is lost, and the mean level of those that arrive, where all have this mean. */
export function expectedReception(
  meanDbm: number,
  sigmaDb: number,
  receiver: Receiver | undefined,
): { per: number; rssiDbm: number } {
  if (!receiver) return { per: 0, rssiDbm: meanDbm };
  const spreadDb = Math.hypot(sigmaDb, receiver.widthDb);
  const z = (meanDbm - receiver.sensitivityDbm) / spreadDb;
  const logAbove = logNormalCdf(z);
  return {
    per: 1 - (1 - receiver.otherLoss) * Math.exp(logAbove),
    rssiDbm: meanDbm + (sigmaDb ** 2 / spreadDb) * Math.exp(logNormalDensity(z) - logAbove),
  };
}

/** The maximum-likelihood law and receiver. With `sensitivityDbm`, T is not estimated. */
export function fitCensored(observations: readonly Observation[], sensitivityDbm?: number): CensoredFit {
  const plain = fitReceivedOnly(observations);
  if (observations.every(isHeard)) return plain;
  const logs = observations.map(({ distanceM }) => -10 * Math.log10(distanceM));
  const middle = meanOf(logs);
  const levels = Float64Array.from(observations.filter(isHeard), ({ rssiDbm }) => rssiDbm).sort();
  const unpack = (p: number[]): Required<CensoredFit> => ({
    gainDb: UNIT_DB * p[0] - p[1] * middle,
    exponent: p[1],
    sigmaDb: LEAST_DB + Math.exp(p[2]),
    receiver: {
      sensitivityDbm: UNIT_DB * p[3],
      widthDb: LEAST_DB + Math.exp(p[4]),
      otherLoss: 1 / (1 + Math.exp(-p[5])),
    },
  });

  function negativeLogLikelihood(p: number[], gradient: number[]): number {
    const { gainDb, exponent, sigmaDb: sigma, receiver } = unpack(p);
    const { sensitivityDbm: threshold, widthDb: width, otherLoss: loss } = receiver;
    const spread = Math.hypot(sigma, width);
    const logScale = Math.log((1 - loss) / sigma);
    let [total, byLevel, byExponent, bySigma, byThreshold, byWidth, byLoss] = [0, 0, 0, 0, 0, 0, 0];
    for (let i = 0; i < observations.length; i++) {
      const { knownDbm, rssiDbm } = observations[i];
      const mean = knownDbm + gainDb + exponent * logs[i];
      let byMean: number;
      if (Number.isNaN(rssiDbm)) {
        const z = (threshold - mean) / spread;
        const below = Math.exp(logNormalCdf(z));
        const chance = loss + (1 - loss) * below;
        const slope = ((1 - loss) * Math.exp(logNormalDensity(z))) / (chance * spread);
        total += Math.log(chance);
        byMean = -slope;
        byThreshold += slope;
        bySigma -= (slope * z * sigma) / spread;
        byWidth -= (slope * z * width) / spread;
        byLoss += (1 - below) / chance;
      } else {
        const residual = (rssiDbm - mean) / sigma;
        const z = (rssiDbm - threshold) / width;
        const logAbove = logNormalCdf(z);
        const slope = Math.exp(logNormalDensity(z) - logAbove) / width;
        total += logScale + logNormalDensity(residual) + logAbove;
        byMean = residual / sigma;
        byThreshold -= slope;
        bySigma += (residual * residual - 1) / sigma;
        byWidth -= slope * z;
        byLoss -= 1 / (1 - loss);
      }
      byLevel += byMean;
      byExponent += byMean * (logs[i] - middle);
    }
    const derivatives = [
      ...[UNIT_DB * byLevel, byExponent, bySigma * (sigma - LEAST_DB)],
      sensitivityDbm === undefined ? UNIT_DB * byThreshold : 0,
      ...[byWidth * (width - LEAST_DB), byLoss * loss * (1 - loss)],
    ];
    derivatives.forEach((value, k) => (gradient[k] = -value / observations.length));
    return -total / observations.length;
  }

  const start = [
    ...[
      (plain.gainDb + plain.exponent * middle) / UNIT_DB,
      plain.exponent,
      Math.log(plain.sigmaDb + LEAST_DB),
    ],
    ...[(sensitivityDbm ?? levels[Math.floor(0.02 * levels.length)]) / UNIT_DB, 0, -3],
  ];
  return unpack(minimise(negativeLogLikelihood, start));
}
