import { basename, extname } from 'node:path';
import type { Scene } from '../../api/scenario-ref.ts';
import type { ScenarioPreview } from '../../api/scenarios.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { countOf } from '../../formats/text/wording.ts';
import { planRun } from '../engine/plan.ts';
import { loadScenario } from '../files/scenarios.ts';
import { tapsOf } from './check-draft.ts';

const THUMBNAIL = { objects: 500, waypoints: 40 };

export const sceneCounts = ({ buildings, trees, vehicles }: Scene): string[] =>
  Object.entries({ building: buildings, tree: trees, vehicle: vehicles })
    .filter(([, list]) => list.length > 0)
    .map(([noun, list]) => countOf(list.length, noun));

/** With at most about `most` waypoints a vehicle, its last among them. */
export const thinned = (vehicles: Scene['vehicles'], most: number): Scene['vehicles'] =>
  vehicles.map(({ waypoints, ...vehicle }) => {
    const step = Math.ceil(waypoints.length / most);
    return {
      ...vehicle,
      waypoints: waypoints.filter((_, i) => i % step === 0 || i === waypoints.length - 1),
    };
  });

function endsOf({ links: [link], scene }: Scenario): ScenarioPreview['ends'] {
  return (['tx', 'rx'] as const).flatMap((end) => {
    const waypoint = scene.vehicles.find(({ id }) => id === link[end]?.vehicle)?.waypoints[0];
    const position = waypoint ? ([waypoint[1], waypoint[2]] as [number, number]) : link[end]?.position;
    return position ? [{ end, position }] : [];
  });
}

function thumbnailOf({ scene, links: [{ tx, rx }] }: Scenario, [x, y]: number[]): Scene {
  const nearest = <Item>(items: Item[], placeOf: (item: Item) => number[]): Item[] =>
    items
      .map((item) => ({ item, distanceM: Math.hypot(placeOf(item)[0] - x, placeOf(item)[1] - y) }))
      .sort((a, b) => a.distanceM - b.distanceM)
      .slice(0, THUMBNAIL.objects)
      .map(({ item }) => item);
  const carriers = scene.vehicles.filter(({ id }) => id === tx?.vehicle || id === rx?.vehicle);
  return {
    ...scene,
    buildings: nearest(scene.buildings, ({ outline }) => outline[0]),
    vegetation: nearest(scene.vegetation, ({ outline }) => outline[0]),
    trees: nearest(scene.trees, ({ position }) => position),
    roads: nearest(scene.roads, ({ centerline }) => centerline[0]),
    poles: [],
    vehicles: thinned(carriers, THUMBNAIL.waypoints),
  };
}

/** What the gallery shows of a file. One that cannot be run carries its error. */
export async function previewOf(path: string): Promise<ScenarioPreview> {
  const stem = basename(path, extname(path));
  try {
    const loaded = await loadScenario(path);
    const [design] = planRun(loaded, {}).designs;
    const { scenario } = loaded;
    const { name, description = '', links, radio, scene } = scenario;
    const [ends, taps] = [endsOf(scenario), tapsOf(scenario, 0, design)];
    const facts = [
      `${Number(timingOf(scenario).durationS.toFixed(3))} s`,
      `${radio.carrierHz / 1e9} GHz`,
      ...(links.length > 1 ? [countOf(links.length, 'link')] : []),
      ...(taps.length > 0 ? [countOf(taps.length, 'delay')] : sceneCounts({ ...scene, trees: [] })),
    ];
    const summary = { name: name || stem, description, model: links[0].channel.model, facts, error: null };
    return { summary, ends, taps, scene: ends.length > 0 ? thumbnailOf(scenario, ends[0].position) : null };
  } catch (error) {
    const summary = { name: stem, description: '', model: '', facts: [], error: (error as Error).message };
    return { summary, scene: null, ends: [], taps: [] };
  }
}
