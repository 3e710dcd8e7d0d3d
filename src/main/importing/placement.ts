import { InputError } from '../../core/input-error.ts';
import type { Georeference, Point } from '../../core/scenario/scene-schema.ts';
import { boundsOf } from '../../core/scene/polygon.ts';
import {
  GEOGRAPHIC,
  isLonLat,
  localGeoreference,
  lonLatTransform,
  projector,
  utmProjection,
} from '../../formats/frame.ts';
import type { Frame, Transform } from '../../formats/frame.ts';
import type { SourceMap } from '../../formats/source-map.ts';
import type { SumoNet } from '../../formats/sumo/net.ts';
import { roundTo } from '../../formats/text/number.ts';
import { quote } from '../../formats/text/wording.ts';
import { frontsOf, type Trace } from '../../formats/trace.ts';

/** How the coordinates of a trace and a map become the scene's metres. */
export interface Placement {
  georeference?: Georeference;
  traceToScene: Transform;
  mapToScene: Transform;
  /** The direction of the simulation grid's north, counter-clockwise from the scene's x axis. */
  gridNorthRad: number;
}

/** A frame, and the file to blame if it is unusable. */
interface Framed {
  frame: Frame;
  file: string;
}

const identity: Transform = (point) => point;

/** The middle of the traffic's box. Longitudes are taken round the first, for traffic across 180°. */
function middleOf(trace: Trace): Point {
  const [firstX] = trace.tracks[0].samples[0].front;
  const unwrap = (lon: number, around: number): number => lon - 360 * Math.round((lon - around) / 360);
  const fronts = [...frontsOf(trace)];
  const box = boundsOf(trace.geographic ? fronts.map(([lon, lat]) => [unwrap(lon, firstX), lat]) : fronts);
  const x = (box[0] + box[2]) / 2;
  return [trace.geographic ? unwrap(x, 0) : x, (box[1] + box[3]) / 2];
}

function missingNet(trace: Trace, net: SumoNet | undefined, problem: string): InputError {
  if (net)
    return new InputError(`${problem}, and this network has no projection to relate them`, {
      file: net.file,
    });
  const named = trace.netFile === undefined ? '' : ` (the trace names ${quote(trace.netFile)})`;
  return new InputError(`${problem}; give the SUMO network with --net${named}`, { file: trace.file });
}

/** Without a projection there is no place on Earth, so the network's own metres serve. */
function placeUnreferenced(grid: Frame | undefined, map: Frame | undefined): Placement {
  const gridOffsetM = grid?.kind === 'metric' ? grid.offsetM : undefined;
  const mapOffsetM = map?.kind === 'metric' ? map.offsetM : undefined;
  const [dx, dy] = gridOffsetM && mapOffsetM ? gridOffsetM.map((m, i) => m - mapOffsetM[i]) : [0, 0];
  return { traceToScene: identity, mapToScene: ([x, y]) => [x + dx, y + dy], gridNorthRad: Math.PI / 2 };
}

function gridNorthRad(grid: Framed | undefined, origin: Point, toScene: Transform): number {
  // Without a network, assume the UTM zone that netconvert picks for OpenStreetMap data.
  const utm = utmProjection(Math.min(60, Math.floor((origin[0] + 180) / 6) + 1));
  const projection = (grid?.frame.kind === 'metric' ? grid.frame.projection : undefined) ?? utm;
  const { toMetres, toLonLat } = projector({ projection, offsetM: [0, 0] }, grid?.file);
  const [x, y] = toMetres(origin);
  const [from, to] = [y - 10, y + 10].map((northing) => toScene(toLonLat([x, northing])));
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

/** Chooses the scene's frame: where the inputs allow it, true metres and true north amid the traffic. */
export function placeScene(
  trace: Trace,
  map: SourceMap | undefined,
  net: SumoNet | undefined,
  warnings: string[],
): Placement {
  const sumoMap = map?.frame.kind === 'metric' && map.inNetworkFrame ? map : undefined;
  const grid: Framed | undefined = net ?? sumoMap;
  const gridToLonLat = grid && lonLatTransform(grid.frame, grid.file);
  const traceToLonLat = trace.geographic ? lonLatTransform(GEOGRAPHIC, trace.file) : gridToLonLat;
  if (!net && sumoMap && !trace.geographic) {
    warnings.push(`${sumoMap.file}: taken to share the trace's coordinates, since no network was given`);
  }
  if (!traceToLonLat) {
    if (map && !sumoMap) throw missingNet(trace, net, 'the trace is in metres and the map is geographic');
    return placeUnreferenced(grid?.frame, map?.frame);
  }

  const ownTransform = map && lonLatTransform(map.frame, map.file);
  const mapToGrid = placeUnreferenced(grid?.frame, map?.frame).mapToScene;
  const mapToLonLat = ownTransform ?? (gridToLonLat && ((point: Point) => gridToLonLat(mapToGrid(point))));
  if (map && !mapToLonLat) throw missingNet(trace, net, 'the trace is in degrees and the map is in metres');

  const origin = traceToLonLat(middleOf(trace)).map((degrees) => roundTo(degrees, 4)) as Point;
  const offEarth = new InputError("the trace lies outside its network's projection", { file: trace.file });
  if (!isLonLat(origin)) throw offEarth;
  const georeference = localGeoreference(origin);
  const toScene = projector(georeference).toMetres;
  const northRad = gridNorthRad(grid, origin, toScene);
  if (Number.isNaN(northRad)) throw offEarth;
  return {
    georeference,
    traceToScene: (point) => toScene(traceToLonLat(point)),
    mapToScene: (point) => toScene((mapToLonLat ?? identity)(point)),
    gridNorthRad: northRad,
  };
}
