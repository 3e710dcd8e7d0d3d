// OSI traces as files: for a feed, for `inspect` and for `import`.
import { toDegrees } from '../../core/math/units.ts';
import { boundsOf } from '../../core/scene/polygon.ts';
import { placeBox, sceneryOf } from '../../core/tracking/placement.ts';
import { rotated } from '../../core/tracking/pose-frame.ts';
import { type OsiRecording, readOsiRecording } from '../../formats/osi/trace-file.ts';
import { noFeatures } from '../../formats/source-map.ts';
import type { Trace, Track } from '../../formats/trace.ts';
import { readUserFile } from '../files/read.ts';
import { type Facts, traceFacts } from '../importing/facts.ts';

export const MAX_TRACE_BYTES = 256 * 2 ** 20;

export const loadOsiRecording = async (file: string): Promise<OsiRecording> =>
  readOsiRecording(await readUserFile(file, MAX_TRACE_BYTES), file);

/** In the trace's own axes or, to meet a map, in those of its projection. */
function traceOf({ file, frames, scenery, reader, warnings }: OsiRecording, projected: boolean): Trace {
  const isPlaced = projected && frames.some(({ anchors }) => anchors);
  const place = <Box extends Parameters<typeof placeBox>[1]>(box: Box): Box =>
    isPlaced ? placeBox(reader.toProjected, box) : box;
  const tracks = new Map<string, Track>();
  for (const [step, { timeS, vehicles }] of frames.entries()) {
    for (const { id, x, y, headingRad, lengthM, widthM, heightM } of vehicles.map(place)) {
      const kind = reader.pedestrians.has(id) ? 'person' : 'vehicle';
      const track: Track = tracks.get(id) ?? { id, kind, size: { lengthM, widthM, heightM }, samples: [] };
      tracks.set(id, track);
      if (track.samples.at(-1)?.timeS === timeS) continue;
      const [dx, dy] = rotated([(track.size?.lengthM ?? lengthM) / 2, 0], headingRad);
      track.samples.push({ timeS, step, front: [x + dx, y + dy], angleDeg: 90 - toDegrees(headingRad) });
    }
  }
  const frame = { kind: 'metric', projection: isPlaced ? reader.projection : undefined } as const;
  const features = { ...noFeatures(), ...sceneryOf(scenery.map(place)) };
  const own = { file, frame, features, warnings: [] };
  return {
    file,
    geographic: false,
    tracks: [...tracks.values()],
    steps: frames.length,
    typeFiles: [],
    own,
    warnings,
  };
}

export const osiTrace = (bytes: Uint8Array, file: string, projected: boolean): Trace =>
  traceOf(readOsiRecording(bytes, file), projected);

/** Every moving object counts as a vehicle, as it does in a scenario, so `persons` are among them. The box is that of their centres. */
export function osiFacts(bytes: Uint8Array, file: string): { format: string } & Facts {
  const recording = readOsiRecording(bytes, file);
  const { container, reader, frames, scenery } = recording;
  const trace = traceOf(recording, false);
  const box = boundsOf(
    frames.flatMap(({ vehicles }) => vehicles.map(({ x, y }): [number, number] => [x, y])),
  );
  return {
    format: container,
    message: reader.kind ?? null,
    ...traceFacts(trace),
    vehicles: trace.tracks.length,
    box: box.every(Number.isFinite) ? box : null,
    host: reader.host ?? null,
    projection: reader.projection ?? null,
    ...Object.fromEntries(Object.entries(sceneryOf(scenery)).map(([kind, list]) => [kind, list.length])),
  };
}
