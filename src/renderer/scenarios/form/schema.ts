// The part of JSON Schema that the scenario's schema uses.
import { isValues, type Values } from '../editor/document.ts';

export interface Schema {
  type?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  maxLength?: number;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema | false;
  prefixItems?: Schema[];
  minItems?: number;
  maxItems?: number;
  oneOf?: Schema[];
  anyOf?: Schema[];
}

export const itemsOf = (schema: Schema): Schema => schema.items || {};

/** The values to choose from, if there is a fixed set. */
export function choicesOf(schema: Schema): unknown[] | undefined {
  if (schema.enum || schema.const !== undefined) return schema.enum ?? [schema.const];
  const sets = (schema.oneOf ?? schema.anyOf)?.map(choicesOf);
  return sets?.every(Boolean) ? sets.flat() : undefined;
}

export const variantsOf = (schema: Schema): Schema[] | undefined =>
  choicesOf(schema) ? undefined : (schema.oneOf ?? schema.anyOf);

/** The key whose value tells the variants apart, such as `model`. */
export const selectorOf = (variants: Schema[]): string | undefined =>
  Object.keys(variants[0].properties ?? {}).find((key) =>
    variants.every(({ properties }) => properties?.[key]?.const !== undefined),
  );

export function variantFor(variants: Schema[], value: unknown): Schema | undefined {
  const selector = selectorOf(variants);
  if (selector)
    return variants.find(({ properties }) => properties?.[selector].const === (value as Values)?.[selector]);
  const type = Array.isArray(value) ? 'array' : typeof value;
  return variants.find(
    (variant) =>
      (variant.type === 'integer' ? 'number' : variant.type) === type &&
      (choicesOf(variant)?.includes(value) ?? true) &&
      (variant.required ?? []).every((key) => isValues(value) && key in value),
  );
}

/** Whether it is one control, rather than a group or a table. */
export const isScalar = (schema: Schema): boolean =>
  !schema.properties && schema.type !== 'array' && !variantsOf(schema);

/** Whether it is a list whose items each fit in a row. */
export function isTable(schema: Schema): boolean {
  const items = itemsOf(schema);
  const cells = items.prefixItems ?? Object.values(items.properties ?? { items });
  return schema.type === 'array' && !schema.prefixItems && cells.every(isScalar);
}

/** The least value that has the schema's shape. */
export function seedOf(schema: Schema): unknown {
  const { properties, required = [], prefixItems, minItems = 0, minimum, maximum = Infinity } = schema;
  const variant = variantsOf(schema)?.[0];
  if (variant) return seedOf(variant);
  if (properties) return Object.fromEntries(required.map((key) => [key, seedOf(properties[key])]));
  if (schema.type === 'array')
    return Array.from({ length: minItems }, (_, i) => seedOf(prefixItems?.[i] ?? itemsOf(schema)));
  const least = minimum ?? (schema.exclusiveMinimum ?? -1) + 1;
  const blank = { string: '', boolean: false, object: {} }[schema.type ?? ''];
  return schema.default ?? choicesOf(schema)?.[0] ?? blank ?? Math.min(maximum, Math.max(0, least));
}

/** The value as another variant, with the keys that both have. */
export function convertedTo(variant: Schema, value: unknown): unknown {
  const seed = seedOf(variant);
  if (!isValues(seed) || !isValues(value)) return seed;
  const fits = ([key, item]: [string, unknown]): boolean => {
    const schema = variant.properties?.[key];
    return schema !== undefined && isScalar(schema) && (choicesOf(schema)?.includes(item) ?? true);
  };
  return { ...seed, ...Object.fromEntries(Object.entries(value).filter(fits)) };
}

export const defaultsOf = ({ properties = {} }: Schema): Values =>
  Object.fromEntries(Object.entries(properties).map(([key, schema]) => [key, schema.default]));
