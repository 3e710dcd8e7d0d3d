import { z } from 'zod';
import { scenarioSchema } from '../../core/scenario/schema.ts';
import { isRecord } from '../record.ts';
import { closestWord, listOf } from '../text/wording.ts';
import { formatPath } from './place.ts';
import type { KeyPath } from './yaml-walk.ts';

type Schema = z.core.$ZodType;

/** A unit at the end of a key, in camel case or snake case. */
const UNIT_SUFFIX =
  /(_(.?hz|db[mi]?|[mnu]?s|sec|[kcm]?m|ft|deg|rad|m?w|.bps)|[kKMG]?H[zZ]|D[bB][mi]?|dB[mi]?|[MNU]s|S|Sec|Seconds|[KCM]m|M|Met(er|re)s|Ft|Deg|Degrees|Rad|M?[wW](?<=W|Mw)|[KM]bps)$/;

export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>((value, step) => (value as Record<string, unknown> | null)?.[step], root);
}

/** The schemas that a value may follow, without their wrappers. */
function alternatives(schema: Schema): Schema[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(alternatives);
  const { innerType } = schema._zod.def as { innerType?: Schema };
  return innerType ? alternatives(innerType) : [schema];
}

function fitsLiterals(schema: Schema, value: unknown): boolean {
  if (!(schema instanceof z.ZodObject) || !isRecord(value)) return true;
  return Object.entries(schema.shape).every(
    ([key, field]) => !(field instanceof z.ZodLiteral) || field.safeParse(value[key]).success,
  );
}

export function schemasAt(root: unknown, path: KeyPath): Schema[] {
  let schemas: Schema[] = [scenarioSchema];
  path.forEach((step, depth) => {
    const all = schemas
      .flatMap((schema): Schema[] => {
        if (schema instanceof z.ZodArray) return [schema.element];
        return schema instanceof z.ZodObject && Object.hasOwn(schema.shape, step) ? [schema.shape[step]] : [];
      })
      .flatMap(alternatives);
    const fitting = all.filter((schema) => fitsLiterals(schema, valueAt(root, path.slice(0, depth + 1))));
    schemas = fitting.length > 0 ? fitting : all;
  });
  return schemas;
}

/** The keys that the mapping at `path` may have. */
export function keysAt(root: unknown, path: KeyPath): string[] {
  const keys = schemasAt(root, path).flatMap((schema) =>
    schema instanceof z.ZodObject ? Object.keys(schema.shape) : [],
  );
  return [...new Set(keys)];
}

/** How the list at `path` is written, if its length is fixed. */
export function tupleFormAt(root: unknown, path: KeyPath): string | undefined {
  for (let depth = path.length; depth >= Math.max(0, path.length - 1); depth--) {
    const schemas = schemasAt(root, path.slice(0, depth));
    const form = /^\[.*?\]/.exec((schemas.at(0) && z.globalRegistry.get(schemas[0])?.description) ?? '');
    if (form) return form[0];
  }
  return undefined;
}

/** What to tell someone who wrote the unknown `key` in the mapping at `path`. */
export function hintForKey(root: unknown, path: KeyPath, key: string): string {
  const known = keysAt(root, path);
  if (/:\S/.test(key)) return 'put a space after the colon';
  const stem = (name: string): string => name.replace(UNIT_SUFFIX, '').toLowerCase().replace(/[-_]/g, '');
  const sameLetters = known.find((name) => name.toLowerCase() === key.toLowerCase().replace(/[-_]/g, ''));
  const otherUnit = known.find((name) => UNIT_SUFFIX.test(name) && stem(name) === stem(key));
  if (otherUnit && !sameLetters) return `did you mean ${otherUnit}? Give the value in that unit`;
  const close = sameLetters ?? closestWord(key, known);
  if (close) return `did you mean ${close}?`;

  const neighbours = [path.slice(0, -1), path.slice(0, -2), ...known.map((name) => [...path, name])];
  const home = neighbours.find((place) => keysAt(root, place).includes(key));
  if (home) return `it belongs ${home.length ? `under ${formatPath(home)}` : 'at the top level'}`;
  return `the keys here are ${listOf(known, 20)}`;
}
