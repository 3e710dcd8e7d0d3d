import { dirname, join } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import type { SumoNet } from '../../formats/sumo/net.ts';
import { BUILT_IN_SIZES, CAR, PEDESTRIAN, type SumoRoutes } from '../../formats/sumo/routes.ts';
import type { Size, Trace, Track } from '../../formats/trace.ts';
import type { Warnings } from '../../formats/warnings.ts';
import { kindOfPath } from '../files/read.ts';
import { loadNet, loadRoutes } from './sources.ts';

/** Only the trace's own folder is searched, so that a trace cannot have any other file read. */
function besideTrace(trace: Trace, named: string | undefined): string | undefined {
  const name = named?.split(/[\\/]/).at(-1);
  const path = name ? join(dirname(trace.file), name) : undefined;
  return path !== undefined && kindOfPath(path) === 'file' ? path : undefined;
}

/** A file that the user did not ask for must not stop the import by itself. */
async function loadNamed<Result>(
  file: string,
  load: (file: string) => Promise<Result>,
  warnings: string[],
): Promise<Result | undefined> {
  try {
    return await load(file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`${error.message} (the trace names this file; it was not used)`);
    return undefined;
  }
}

/** The network that was given, or else the one that the trace names, if it lies beside the trace. */
export async function findNet(
  trace: Trace,
  given: string | undefined,
  warnings: string[],
): Promise<SumoNet | undefined> {
  const file = given ?? besideTrace(trace, trace.netFile);
  if (file === undefined) return undefined;
  const net = await (given === undefined ? loadNamed(file, loadNet, warnings) : loadNet(file));
  if (net && given === undefined) warnings.push(`${file}: used as the network, because the trace names it`);
  warnings.push(...(net?.warnings ?? []));
  return net;
}

export async function findRoutes(
  trace: Trace,
  given: string | undefined,
  warnings: string[],
): Promise<SumoRoutes[]> {
  const found = given === undefined ? [] : [await loadRoutes(given)];
  const named = given === undefined ? trace.typeFiles.map((name) => besideTrace(trace, name)) : [];
  for (const file of new Set(named)) {
    const routes = file === undefined ? undefined : await loadNamed(file, loadRoutes, warnings);
    if (!routes || routes.sizes.size + routes.personTypes.size === 0) continue;
    warnings.push(`${file}: used for vehicle sizes, because the trace names it`);
    found.push(routes);
  }
  warnings.push(...found.flatMap((routes) => routes.warnings));
  return found;
}

export function sizeOfTrack(track: Track, routes: SumoRoutes[], warnings: Warnings): Size {
  const isPerson = track.kind === 'person';
  const personType = routes.find(({ personTypes }) => personTypes.has(track.id))?.personTypes.get(track.id);
  const named = track.type ?? (isPerson ? (personType ?? 'DEFAULT_PEDTYPE') : '');
  // SUMO appends @id to a type that was changed for one vehicle.
  for (const type of [named, named.split('@')[0]]) {
    const size = routes.find(({ sizes }) => sizes.has(type))?.sizes.get(type) ?? BUILT_IN_SIZES.get(type);
    if (size) return size;
  }
  warnings.add(
    "vehicles of an unknown type, given SUMO's default size (--routes supplies the types)",
    track.id,
  );
  return isPerson ? PEDESTRIAN : CAR;
}
