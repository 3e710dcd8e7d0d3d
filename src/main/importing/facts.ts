import type { Building, Point } from '../../core/scenario/scene-schema.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { boundsOf, signedArea, type Bounds } from '../../core/scene/polygon.ts';
import {
  isLonLat,
  localGeoreference,
  lonLatTransform,
  projector,
  type Transform,
} from '../../formats/frame.ts';
import { pointsOf, type SourceMap } from '../../formats/source-map.ts';
import type { SumoRoutes } from '../../formats/sumo/routes.ts';
import { frontsOf, type Trace } from '../../formats/trace.ts';
import { Warnings } from '../../formats/warnings.ts';
import { projectFeatures, type Scenery } from './scenery.ts';

export type Facts = { warnings: string[] } & Record<string, unknown>;

const MAX_LISTED_IDS = 1000;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function boxOf(points: Iterable<Point>): Bounds | null {
  const box = boundsOf(points);
  return box.every(Number.isFinite) ? box : null;
}

function sceneryFacts(
  { vegetation, trees, poles, roads }: Scenery,
  buildings: Building[],
): Record<string, number> {
  const areaM2 = (ring: Point[]): number => Math.abs(signedArea(ring));
  const polesOf = (kind: string): number => poles.filter((pole) => pole.kind === kind).length;
  return {
    buildings: buildings.length,
    courtyards: sum(buildings.map(({ courtyards }) => courtyards.length)),
    buildingAreaM2: Math.round(sum(buildings.map((b) => areaM2(b.outline) - sum(b.courtyards.map(areaM2))))),
    trees: trees.length,
    vegetation: vegetation.length,
    signs: polesOf('sign'),
    signals: polesOf('signal'),
    lamps: polesOf('lamp'),
    roads: roads.length,
  };
}

/** To true metres around the map's first point. */
function measuringTransform({ frame, file, features }: SourceMap): Transform {
  const toLonLat = lonLatTransform(frame, file);
  const [first] = pointsOf(features);
  if (!toLonLat || !first || !isLonLat(toLonLat(first))) return (point) => point;
  const { toMetres } = projector(localGeoreference(toLonLat(first)));
  return (point) => toMetres(toLonLat(point));
}

/** Counted after the same cleaning as an import does, so that the two agree. */
export function mapFacts(map: SourceMap): Facts {
  const { features, frame } = map;
  const warnings = new Warnings(map.file);
  const { scenery, roofs, duplicates } = projectFeatures(features, measuringTransform(map), warnings);
  return {
    ...sceneryFacts(scenery, [...scenery.buildings, ...roofs, ...duplicates]),
    roofs: roofs.length,
    duplicates: duplicates.length,
    coordinates: frame.kind,
    ...(frame.kind === 'metric' && { projection: frame.projection ?? null, offsetM: frame.offsetM ?? null }),
    box: boxOf(pointsOf(features)),
    buildingBox: boxOf([...features.buildings, ...features.roofs].flatMap(({ outline }) => outline)),
    warnings: [...map.warnings, ...warnings.list()],
  };
}

export function traceFacts(trace: Trace): Facts {
  const { tracks } = trace;
  const presence = tracks.map(({ id, samples }) => ({
    id,
    startS: samples[0].timeS,
    endS: samples[samples.length - 1].timeS,
  }));
  const span = boxOf(presence.map(({ startS, endS }) => [startS, endS]));
  const vehicles = tracks.filter(({ kind }) => kind === 'vehicle').length;
  const cut =
    tracks.length > MAX_LISTED_IDS ? [`${trace.file}: only the first ${MAX_LISTED_IDS} ids are listed`] : [];
  return {
    vehicles,
    persons: tracks.length - vehicles,
    samples: sum(tracks.map(({ samples }) => samples.length)),
    steps: trace.steps,
    startS: span?.[0] ?? null,
    endS: span?.[3] ?? null,
    coordinates: trace.geographic ? 'geographic' : 'metric',
    box: boxOf(frontsOf(trace)),
    presence: presence.slice(0, MAX_LISTED_IDS),
    warnings: [...trace.warnings, ...cut],
  };
}

export function routesFacts({ vehicles, flows, sizes, warnings }: SumoRoutes): Facts {
  return { vehicles, flows, types: [...sizes].map(([id, size]) => ({ id, ...size })), warnings };
}

export function scenarioFacts({ name, startS, durationS, radio, links, scene }: Scenario): Facts {
  return {
    name: name ?? null,
    links: links.length,
    models: links.map(({ channel }) => channel.model),
    carrierHz: radio.carrierHz,
    bandwidthHz: radio.bandwidthHz,
    startS: startS ?? null,
    durationS: durationS ?? null,
    ...sceneryFacts(scene, scene.buildings),
    vehicles: scene.vehicles.length,
    samples: sum(scene.vehicles.map(({ waypoints }) => waypoints.length)),
    warnings: [],
  };
}
