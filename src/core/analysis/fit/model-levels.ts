// What a scenario's whole channel model, with all its paths, gives along its route.
import { Channel } from '../../channel.ts';
import { clamp, dbToPower, powerToDb, TWO_PI } from '../../math/units.ts';
import type { PathSet } from '../../propagation/path-set.ts';
import type { Environment } from '../../scenario/environment-schema.ts';
import type { Point } from '../../scenario/scene-schema.ts';
import type { Scenario } from '../../scenario/schema.ts';
import { metresBetween } from '../compare/drive.ts';
import { meanOf, varianceOf } from '../compare/interval.ts';
import type { Route } from '../compare/route.ts';
import { lawDb } from './censored.ts';

const MAX_ANCHORS = 400;
const ROUTE_STEPS = 20_000;
/** Where fast fading is sampled: across an 802.11p channel, and over some wavelengths of travel. */
const TONES_HZ = [-3.1e6, -1.1e6, 0.9e6, 3.2e6];
const INSTANTS_S = [-0.047, -0.029, -0.011, 0.007, 0.023, 0.043];
const LEAST_POWER = 1e-30;

/** A place on the route at which the model is asked. */
export interface Anchor {
  timeS: number;
  at: Point;
  peer: Point;
}

/** Evenly spaced over the way that the two ends cover together. */
export function anchorsOf(route: Route): { anchors: Anchor[]; spacingM: number } {
  let wayM = 0;
  let last = route.placesAt(route.startS);
  const steps = Array.from({ length: ROUTE_STEPS + 1 }, (_, i) => {
    const timeS = route.startS + (route.durationS * i) / ROUTE_STEPS;
    const places = route.placesAt(timeS);
    wayM += metresBetween(last.at, places.at) + metresBetween(last.peer, places.peer);
    last = places;
    return { timeS, ...places, wayM };
  });
  const spacingM = wayM / MAX_ANCHORS;
  const place = (i: number): number => Math.floor(steps[i].wayM / spacingM);
  return { anchors: steps.filter((_, i) => i === 0 || place(i) > place(i - 1)), spacingM };
}

/** The power law holds from 1 m on. */
export const antennaDistanceM = (route: Route, at: Point, peer: Point): number =>
  Math.max(1, Math.hypot(metresBetween(at, peer), route.heightM));

function bandGainDb({ count, gains, dopplersHz, excessDelaysNs }: PathSet, timeS: number): number {
  const powers = TONES_HZ.map((toneHz) => {
    let [re, im] = [0, 0];
    for (let p = 0; p < count; p++) {
      const phase = TWO_PI * (dopplersHz[p] * timeS - toneHz * excessDelaysNs[p] * 1e-9);
      const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
      re += gains[2 * p] * cos - gains[2 * p + 1] * sin;
      im += gains[2 * p] * sin + gains[2 * p + 1] * cos;
    }
    return re * re + im * im;
  });
  return powerToDb(meanOf(powers) + LEAST_POWER);
}

export interface ModelLevels {
  /** At each anchor: the mean of the level in dB, less the direct path's law. */
  knownDbm: number[];
  /** At each anchor: the variance that the scenario's own paths make by fast fading. */
  fastVarianceDb2: number[];
}

/** The levels without large-scale fading, which is one seed's chance and no part of the mean. */
export function modelLevels(
  scenario: Scenario,
  link: number,
  environment: Environment,
  route: Route,
  anchors: readonly Anchor[],
): ModelLevels {
  const parameters = structuredClone(environment);
  for (const group of ['direct', 'staticDiscrete', 'mobileDiscrete'] as const)
    parameters[group].fadingVarianceDb2 = 0;
  const settings = scenario.links[link];
  const links = scenario.links.with(link, {
    ...settings,
    channel: { model: 'geometric', environment: 'rural', parameters },
  });
  const { model } = new Channel({ ...scenario, links }, link);
  const levels: ModelLevels = { knownDbm: [], fastVarianceDb2: [] };
  for (const { timeS, at, peer } of anchors) {
    model.update(timeS - route.startS);
    const gainsDb = INSTANTS_S.map((instantS) => bandGainDb(model.paths, instantS));
    const directDb = lawDb(environment.direct, antennaDistanceM(route, at, peer));
    levels.knownDbm.push(settings.modem.txPowerDbm + meanOf(gainsDb) - directDb);
    levels.fastVarianceDb2.push(varianceOf(gainsDb));
  }
  return levels;
}

const rounded = (value: number): number => Number(value.toPrecision(4));

/** With another direct law. The scatterers follow its change at `distanceM`, or they would hide it. */
export function withDirectLaw(
  base: Environment,
  law: { gainDb: number; exponent: number },
  distanceM: number,
): Environment {
  const changed = structuredClone(base);
  const gain = (gainDb: number): number => rounded(clamp(gainDb, -200, 200));
  changed.direct.exponent = rounded(clamp(law.exponent, 0, 8));
  // An exponent that had to be limited still gives the fitted level at this distance.
  changed.direct.gainDb = gain(lawDb(law, distanceM) + 10 * changed.direct.exponent * Math.log10(distanceM));
  const changeDb = lawDb(changed.direct, distanceM) - lawDb(base.direct, distanceM);
  for (const group of ['staticDiscrete', 'mobileDiscrete', 'roadside'] as const)
    changed[group].gainDb = gain(base[group].gainDb + changeDb);
  const { walls, vegetation } = changed;
  walls.scatteredShare = rounded(Math.min(1, walls.scatteredShare * dbToPower(changeDb)));
  vegetation.crossSectionM2PerM2 = rounded(
    Math.min(10, vegetation.crossSectionM2PerM2 * dbToPower(changeDb)),
  );
  return changed;
}
