import { ScenarioProblem } from '../scenario/problem.ts';
import type { Point, Scene } from '../scenario/scene-schema.ts';
import type { Environment } from '../scenario/environment-schema.ts';
import { BoxIndex } from '../scene/box-index.ts';
import { boundsOf, octagon, signedArea } from '../scene/polygon.ts';
import { MAX_SCATTERERS } from './scatterers.ts';

/** Scatterers that fall inside a neighbour, as on a party wall, are dropped. */
const LEAST_KEPT_SHARE = 0.5;
const MAX_ROAD_M = 1e8;
/** Foliage is filled by trial from its box, so a sliver takes up to this many trials for each scatterer. */
const TRIALS_PER_SCATTERER = 1000;
const MAX_FOLIAGE_TRIALS = 100_000_000;
/** Each wall is tested against every building whose box touches it. */
const MAX_BUILDING_OVERLAPS = 5_000_000;

function lengthM(line: readonly Point[]): number {
  let sumM = 0;
  for (let i = 1; i < line.length; i++)
    sumM += Math.hypot(line[i][0] - line[i - 1][0], line[i][1] - line[i - 1][1]);
  return sumM;
}

/** Refuses, from its outlines alone, a scene that would take minutes to fill with scatterers. */
export function checkSceneSize(scene: Scene, { walls, vegetation, roadside }: Environment): void {
  const used = { scatterers: 0, roadM: 0, trials: 0, overlaps: 0 };
  const check = (list: keyof Scene, index: number): void => {
    const past = (limit: number, what: string): ScenarioProblem =>
      new ScenarioProblem(
        ['scene', list, index],
        `with this the scene passes the limit of ${limit.toLocaleString('en-US')} ${what}`,
      );
    if (used.scatterers > MAX_SCATTERERS)
      throw past(MAX_SCATTERERS, "scatterers; crop the map, or lower the channel's densities");
    if (used.roadM > MAX_ROAD_M) throw past(MAX_ROAD_M / 1000, 'km of road; crop the map');
    if (used.trials > MAX_FOLIAGE_TRIALS)
      throw past(MAX_FOLIAGE_TRIALS, 'trials to place scatterers; cut long, thin foliage into pieces');
    if (used.overlaps > MAX_BUILDING_OVERLAPS) throw past(MAX_BUILDING_OVERLAPS, 'overlaps of buildings');
  };

  const boxes = scene.buildings.map(({ outline }) => boundsOf(outline));
  const index = new BoxIndex(boxes, (box) => box);
  for (const [i, { outline, courtyards }] of scene.buildings.entries()) {
    const overlaps = index.within(boxes[i]).length - 1;
    const share = overlaps > 0 ? LEAST_KEPT_SHARE : 1;
    for (const ring of [outline, ...courtyards])
      used.scatterers += share * walls.scatterersPerM * lengthM([...ring, ring[0]]);
    used.overlaps += overlaps;
    check('buildings', i);
  }
  const addFoliage = (list: keyof Scene, i: number, outline: readonly Point[]): void => {
    const [minX, minY, maxX, maxY] = boundsOf(outline);
    const areaM2 = Math.abs(signedArea(outline));
    used.scatterers += vegetation.scatterersPerM2 * areaM2;
    used.trials +=
      vegetation.scatterersPerM2 * Math.min((maxX - minX) * (maxY - minY), TRIALS_PER_SCATTERER * areaM2);
    check(list, i);
  };
  scene.vegetation.forEach(({ outline }, i) => addFoliage('vegetation', i, outline));
  scene.trees.forEach(({ position, radiusM }, i) => addFoliage('trees', i, octagon(position, radiusM)));
  for (const [i, { centerline }] of scene.roads.entries()) {
    const roadM = lengthM(centerline);
    used.roadM += roadM;
    used.scatterers += (roadside.discretePerM + roadside.diffusePerM) * roadM;
    check('roads', i);
  }
}
