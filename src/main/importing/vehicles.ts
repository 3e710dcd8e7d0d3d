import { InputError } from '../../core/input-error.ts';
import type { Vehicle } from '../../core/scenario/scene-schema.ts';
import { CAR, type SumoRoutes } from '../../formats/sumo/routes.ts';
import { quote } from '../../formats/text/wording.ts';
import type { Trace, Track } from '../../formats/trace.ts';
import { Warnings } from '../../formats/warnings.ts';
import { sizeOfTrack } from './companions.ts';
import { firstSidestepS, splitAtBreaks, toWaypoints } from './motion.ts';
import type { Placement } from './placement.ts';

/** A vehicle of the scene, as a list to choose the ends from shows it. */
export interface ImportedVehicle {
  id: string;
  /** Its id in the trace. The pieces of a vehicle that was split share it. */
  traceId: string;
  kind: Track['kind'];
  startS: number;
  endS: number;
}

const SIDESTEP =
  "vehicles that change lane in one step, which gives a false Doppler peak (set SUMO's --lanechange.duration)";
const COARSE =
  "positions are rounded to 6 decimals of a degree or fewer (0.1 m), which makes Doppler noisy; set SUMO's --precision.geo 8";

function isCoarse({ geographic, tracks }: Trace): boolean {
  const isRounded = (degrees: number): boolean => Number(degrees.toFixed(6)) === degrees;
  return geographic && tracks.every(({ samples }) => samples.every(({ front }) => front.every(isRounded)));
}

/** The trace's vehicles and persons, in the scene's frame. */
export function buildVehicles(
  trace: Trace,
  routes: SumoRoutes[],
  { traceToScene, gridNorthRad }: Placement,
): { vehicles: Vehicle[]; list: ImportedVehicle[]; warnings: string[] } {
  const warnings = new Warnings(trace.file);
  const vehicles: Vehicle[] = [];
  const list: ImportedVehicle[] = [];
  const vehicleIds = new Set(trace.tracks.filter(({ kind }) => kind === 'vehicle').map(({ id }) => id));
  const taken = new Set(trace.tracks.map(({ id }) => id));
  const freshId = (id: string): string => {
    let number = 2;
    while (taken.has(`${id}#${number}`)) number++;
    taken.add(`${id}#${number}`);
    return `${id}#${number}`;
  };
  if (!trace.recorded && isCoarse(trace)) warnings.add(COARSE);

  for (const track of trace.tracks) {
    const size = track.size ?? (trace.recorded ? CAR : sizeOfTrack(track, routes, warnings));
    const samples = track.samples.map((sample) => ({ ...sample, front: traceToScene(sample.front) }));
    if (samples.some(({ front }) => front.some(Number.isNaN))) {
      throw new InputError(`${quote(track.id)} is too far from the other traffic to project`, {
        file: trace.file,
      });
    }
    const clashes = track.kind === 'person' && vehicleIds.has(track.id);
    const traceId = clashes ? freshId(track.id) : track.id;
    if (clashes) warnings.add('persons that share an id with a vehicle, renamed', traceId);
    const pieces = splitAtBreaks(samples);
    if (pieces.length > 1) {
      warnings.add(
        'vehicles that vanish or teleport, split into ID, ID#2, …',
        `${traceId} at ${pieces[1][0].timeS} s`,
      );
    }
    // A single waypoint would park the vehicle for the whole run.
    const lasting = pieces.filter((piece) => piece.length > 1);
    if (lasting.length < pieces.length) warnings.add('appearances of a single sample, left out', traceId);
    lasting.forEach((piece, i) => {
      const id = i === 0 ? traceId : freshId(traceId);
      const sidestepS = firstSidestepS(piece, gridNorthRad);
      if (sidestepS !== undefined) warnings.add(SIDESTEP, `${id} at ${sidestepS} s`);
      vehicles.push({
        id,
        ...size,
        waypoints: toWaypoints(piece, trace.recorded ? 0 : size.lengthM, gridNorthRad),
      });
      list.push({
        id,
        traceId,
        kind: track.kind,
        startS: piece[0].timeS,
        endS: piece[piece.length - 1].timeS,
      });
    });
  }
  return { vehicles, list, warnings: warnings.list() };
}
