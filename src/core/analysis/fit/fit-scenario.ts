import { InputError } from '../../input-error.ts';
import { clamp } from '../../math/units.ts';
import { Random } from '../../math/random.ts';
import type { Environment } from '../../scenario/environment-schema.ts';
import type { Scenario } from '../../scenario/schema.ts';
import { type DriveFrame, metresBetween, travelledM } from '../compare/drive.ts';
import { meanOf, studentT95, varianceOf } from '../compare/interval.ts';
import type { Route } from '../compare/route.ts';
import {
  type CensoredFit,
  expectedReception,
  fitCensored,
  fitReceivedOnly,
  lawDb,
  type Observation,
} from './censored.ts';
import {
  type Anchor,
  anchorsOf,
  antennaDistanceM,
  type ModelLevels,
  modelLevels,
  withDirectLaw,
} from './model-levels.ts';

/** The drive is cut into stretches of equal length, and every third is kept from the fit. */
export const STRETCHES = 12;
const MAX_FRAMES = 20_000;
const LEAST_RECEIVED = 30;
const LEAST_DISTANCE_RATIO = 1.5;
/** The scatterers' share depends on the law, so the fit is repeated until the law rests. */
const MAX_ROUNDS = 4;
const RESTING_DB = 0.2;
const LEAST_SIGMA_DB = 0.5;
const WAIT = { radiusM: 3, keptS: 3 };

export interface FitTask {
  scenario: Scenario;
  link: number;
  environment: Environment;
  route: Route;
  frames: DriveFrame[];
  maxPairM: number;
  sensitivityDbm?: number;
}

export interface FitFrame {
  distanceM: number;
  rssiDbm: number;
  anchor: number;
  stretch: number;
}

/** What a parameter set expects of each held-out frame. */
export type Expected = ReturnType<typeof expectedReception>[];

export interface ScenarioFit {
  environment: Environment;
  law: CensoredFit;
  /** Half the width of the exponent's 95 % interval, by the jackknife over the stretches. */
  exponentHalf: number;
  receivedOnlyExponent: number;
  fitted: FitFrame[];
  heldOut: FitFrame[];
  /** The share of the drive that is too far from the scenario's route. */
  offRoute: number;
  before: Expected;
  after: Expected;
}

const isHeldOut = ({ stretch }: FitFrame): boolean => stretch % 3 === 1;

function nearestAnchor(anchors: Anchor[], { at, peer }: DriveFrame): number {
  let [best, leastM] = [0, Infinity];
  anchors.forEach((anchor, i) => {
    const distanceM = metresBetween(anchor.at, at) + (peer ? metresBetween(anchor.peer, peer) : 0);
    if (distanceM < leastM) [best, leastM] = [i, distanceM];
  });
  return best;
}

/** A standing vehicle sees one draw of the shadowing again and again, which would outweigh the drive. */
function withoutWaits(frames: DriveFrame[]): DriveFrame[] {
  let arrival = frames[0];
  return frames.filter((frame) => {
    const peerM = frame.peer && arrival.peer ? metresBetween(frame.peer, arrival.peer) : 0;
    if (metresBetween(frame.at, arrival.at) + peerM > WAIT.radiusM) arrival = frame;
    return frame.timeS - arrival.timeS <= WAIT.keptS;
  });
}

function placeFrames(task: FitTask, anchors: Anchor[], reachM: number): [FitFrame[], offRoute: number] {
  // Drawn by chance, since a fixed stride could keep step with a pattern of loss.
  const random = new Random('fit');
  const driven = withoutWaits(task.frames);
  const usable = driven.filter(({ received, rssiDbm }) => !received || Number.isFinite(rssiDbm));
  const drawn = usable.filter(() => random.uniform() < MAX_FRAMES / usable.length);
  const near = drawn
    .map((frame) => ({ ...frame, anchor: nearestAnchor(anchors, frame) }))
    .filter(({ at, anchor }) => metresBetween(anchors[anchor].at, at) <= reachM);
  const way = travelledM(near);
  const frames = near.map(({ at, peer, anchor, rssiDbm }, i) => ({
    ...{ anchor, rssiDbm, distanceM: antennaDistanceM(task.route, at, peer ?? anchors[anchor].peer) },
    stretch: Math.min(STRETCHES - 1, Math.floor((STRETCHES * way[i]) / way[way.length - 1]) || 0),
  }));
  return [frames, 1 - near.length / drawn.length || 0];
}

/** The least, middle and greatest distance at which frames were received. */
function distancesHeard(fitted: FitFrame[], offRoute: number): number[] {
  const heard = fitted.filter(({ rssiDbm }) => !Number.isNaN(rssiDbm));
  const sorted = Float64Array.from(heard, ({ distanceM }) => distanceM).sort();
  if (offRoute > 0.5 && sorted.length < LEAST_RECEIVED)
    throw new InputError("the drive is not on the scenario's route; check the origin and the track");
  if (sorted.length < LEAST_RECEIVED)
    throw new InputError(`a fit needs ${LEAST_RECEIVED} frames with an RSSI, and has ${sorted.length}`);
  const [least, middle, most] = [0, 0.5, 1].map((share) => sorted[Math.floor(share * (sorted.length - 1))]);
  if (most >= LEAST_DISTANCE_RATIO * least) return [least, middle, most];
  throw new InputError(
    `frames arrive from ${least.toFixed(1)} to ${most.toFixed(1)} m only; an exponent needs distances that differ by half`,
  );
}

/** Fits a link's direct law and shadowing to a drive, and tries the old and the new on held-out frames. */
export function fitScenario(task: FitTask): ScenarioFit {
  const { scenario, link, route, sensitivityDbm } = task;
  const { anchors, spacingM } = anchorsOf(route);
  const [frames, offRoute] = placeFrames(task, anchors, task.maxPairM + spacingM / 2);
  const [fitted, heldOut] = [frames.filter((frame) => !isHeldOut(frame)), frames.filter(isHeldOut)];
  const distancesM = distancesHeard(fitted, offRoute);
  const levelsOf = (environment: Environment): ModelLevels =>
    modelLevels(scenario, link, environment, route, anchors);
  const observe = (some: FitFrame[], { knownDbm }: ModelLevels): Observation[] =>
    some.map(({ distanceM, rssiDbm, anchor }) => ({ distanceM, rssiDbm, knownDbm: knownDbm[anchor] }));
  const fastDb2 = (levels: ModelLevels): number =>
    meanOf(fitted.map(({ anchor }) => levels.fastVarianceDb2[anchor]));

  const firstLevels = levelsOf(task.environment);
  let [environment, levels] = [task.environment, firstLevels];
  let law = fitCensored(observe(fitted, levels), sensitivityDbm);
  for (let round = 1; ; round++) {
    environment = withDirectLaw(task.environment, law, distancesM[1]);
    levels = levelsOf(environment);
    const next = round < MAX_ROUNDS ? fitCensored(observe(fitted, levels), sensitivityDbm) : law;
    if (distancesM.every((d) => Math.abs(lawDb(next, d) - lawDb(law, d)) < RESTING_DB)) break;
    law = next;
  }
  environment.direct.fadingVarianceDb2 = Number(clamp(law.sigmaDb ** 2 - fastDb2(levels), 0, 200).toFixed(2));
  environment.direct.fadingVarianceDrawn = false;

  const expect = ({ direct }: Environment, own: ModelLevels): Expected => {
    const sigmaDb = Math.max(LEAST_SIGMA_DB, Math.sqrt(direct.fadingVarianceDb2 + fastDb2(own)));
    return heldOut.map(({ anchor, distanceM }) =>
      expectedReception(own.knownDbm[anchor] + lawDb(direct, distanceM), sigmaDb, law.receiver),
    );
  };
  const exponents = [...new Set(fitted.map(({ stretch }) => stretch))].map((left) => {
    const others = fitted.filter(({ stretch }) => stretch !== left);
    return fitCensored(observe(others, levels), sensitivityDbm).exponent;
  });
  const count = exponents.length;
  return {
    ...{ environment, law, fitted, heldOut, offRoute },
    exponentHalf: studentT95(count - 1) * (count - 1) * Math.sqrt(varianceOf(exponents) / count),
    receivedOnlyExponent: fitReceivedOnly(observe(fitted, levels)).exponent,
    before: expect(task.environment, firstLevels),
    after: expect(environment, levels),
  };
}
