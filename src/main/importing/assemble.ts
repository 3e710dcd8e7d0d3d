import { InputError } from '../../core/input-error.ts';
import type { Point, Scene, Vehicle } from '../../core/scenario/scene-schema.ts';
import { boundsOf, type Bounds } from '../../core/scene/polygon.ts';
import { withScenery } from '../../core/tracking/placement.ts';
import { noFeatures, pointsOf, type SourceMap } from '../../formats/source-map.ts';
import { Warnings } from '../../formats/warnings.ts';
import { withMoreTracks } from '../field/more-tracks.ts';
import { findNet, findRoutes } from './companions.ts';
import { placeScene } from './placement.ts';
import { projectFeatures, type Scenery } from './scenery.ts';
import { loadMap, loadTrace } from './sources.ts';
import { buildVehicles, type ImportedVehicle } from './vehicles.ts';

export interface SceneFiles {
  map?: string;
  traffic: string;
  /** Further recorded tracks, on the traffic's clock. */
  track?: string[];
  net?: string;
  routes?: string;
}

/** A scene that is ready to show, before the ends of the link are chosen. */
export interface AssembledScene {
  files: SceneFiles;
  scene: Scene;
  vehicles: ImportedVehicle[];
  /** Buildings of the map that are not in the scene, because they have no walls at street level. */
  roofs: number;
  /** Those that are not in it because another has the same outline. */
  duplicates: number;
  warnings: string[];
}

const MAX_MAP_GAP_M = 1000;

function* positionsOf(vehicles: Vehicle[]): Generator<Point> {
  for (const { waypoints } of vehicles) for (const [, x, y] of waypoints) yield [x, y];
}

function gapM(a: Bounds, b: Bounds): number {
  return Math.hypot(Math.max(0, a[0] - b[2], b[0] - a[2]), Math.max(0, a[1] - b[3], b[1] - a[3]));
}

function checkMapIsNear(map: SourceMap, scenery: Scenery, vehicles: Vehicle[]): void {
  const box = boundsOf(pointsOf({ ...noFeatures(), ...scenery }));
  const distanceM = gapM(box, boundsOf(positionsOf(vehicles)));
  if (distanceM <= MAX_MAP_GAP_M) return;
  const where = Number.isFinite(distanceM) ? `${(distanceM / 1000).toFixed(1)} km from` : 'nowhere near';
  const also = map.frame.kind === 'geographic' ? ', and that longitude comes before latitude' : '';
  const reason = `the map lies ${where} the traffic; check that map, trace and network belong together${also}`;
  throw new InputError(reason, { file: map.file });
}

/** Reads a map and a trace, and brings them into one frame. `onStage` is given indexes of IMPORT_STAGES. */
export async function assembleScene(
  files: SceneFiles,
  onStage?: (index: number) => void,
): Promise<AssembledScene> {
  const map = files.map === undefined ? undefined : await loadMap(files.map);
  onStage?.(1);
  const trace = await withMoreTracks(await loadTrace(files.traffic, map !== undefined), files.track);
  if (trace.tracks.length === 0) throw new InputError('the trace holds no vehicles', { file: trace.file });
  const warnings = [...(map?.warnings ?? []), ...trace.warnings];
  const net = (await findNet(trace, files.net, warnings)) ?? trace.own;
  const routes = await findRoutes(trace, files.routes, warnings);

  onStage?.(2);
  const placement = placeScene(trace, map, net, warnings);
  const traffic = buildVehicles(trace, routes, placement);
  if (traffic.vehicles.length === 0) {
    throw new InputError('no vehicle has two samples in a row, so nothing moves', { file: trace.file });
  }
  const mapWarnings = new Warnings(map?.file ?? trace.file);
  const { scenery, roofs, duplicates } = projectFeatures(
    map?.features ?? noFeatures(),
    placement.mapToScene,
    mapWarnings,
  );
  onStage?.(3);
  if (map && !pointsOf({ ...map.features, roofs: [] }).next().done)
    checkMapIsNear(map, scenery, traffic.vehicles);
  if (map && scenery.buildings.length === 0) mapWarnings.add('the map holds no buildings');

  const own = projectFeatures(
    trace.own?.features ?? noFeatures(),
    placement.traceToScene,
    mapWarnings,
  ).scenery;
  const { georeference } = placement;
  const attribution = map?.attribution ?? net?.attribution;
  return {
    files,
    scene: { attribution, georeference, ...withScenery(scenery, own), vehicles: traffic.vehicles },
    vehicles: traffic.list,
    roofs: roofs.length,
    duplicates: duplicates.length,
    warnings: [...warnings, ...mapWarnings.list(), ...traffic.warnings],
  };
}
