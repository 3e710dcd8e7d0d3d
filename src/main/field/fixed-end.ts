import { InputError } from '../../core/input-error.ts';
import type { Point, Scene } from '../../core/scenario/scene-schema.ts';
import { isLonLat, projector } from '../../formats/frame.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import { quote } from '../../formats/text/wording.ts';

const MAX_REACH_M = 50_000;

/** Two numbers with a comma between them. */
export function parsePair(text: string): Point | undefined {
  const numbers = text.split(',').map(parseDecimal);
  return numbers.length === 2 && !numbers.includes(undefined) ? (numbers as Point) : undefined;
}

/** The scene's point for an end given as `@LAT,LON`, or as `@X,Y` in a scene with no place on Earth. */
export function fixedEndAt(text: string, scene: Scene, key: string): Point | undefined {
  if (!text.startsWith('@') || scene.vehicles.some(({ id }) => id === text)) return undefined;
  const { georeference, vehicles } = scene;
  const pair = parsePair(text.slice(1));
  if (!pair || (georeference && !isLonLat([pair[1], pair[0]])))
    throw new InputError(`${quote(text)} is not ${georeference ? '@LATITUDE,LONGITUDE' : '@X,Y'}`, { key });
  const [x, y] = georeference ? projector(georeference).toMetres([pair[1], pair[0]]) : pair;
  const isNear = vehicles.some(({ waypoints }) =>
    waypoints.some((w) => Math.hypot(w[1] - x, w[2] - y) < MAX_REACH_M),
  );
  if (isNear) return [Number(x.toFixed(3)), Number(y.toFixed(3))];
  const hint = georeference ? '; latitude comes first' : '';
  throw new InputError(`${quote(text)} is over ${MAX_REACH_M / 1000} km from the traffic${hint}`, { key });
}
