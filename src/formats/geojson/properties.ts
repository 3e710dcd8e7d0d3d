import type { Tags } from '../osm/tags.ts';
import { isRecord } from '../record.ts';

/** Keys that say what a feature is. */
const KIND_KEYS = `building building:part natural landuse landcover highway barrier leisure amenity waterway
  water railway aeroway boundary place man_made power area:highway public_transport`.split(/\s+/);

/** Shapefiles allow no colon in a name, and other footprint sets have names of their own. */
const SYNONYMS = new Map([
  ['building_levels', 'building:levels'],
  ['num_floors', 'building:levels'],
  ['floors', 'building:levels'],
  ['height_m', 'height'],
  ['heightm', 'height'],
]);

/** A feature's properties as OSM tags, also where a converter has nested or packed them. */
export function tagsOf(properties: unknown): Map<string, string> {
  const tags = new Map<string, string>();
  if (!isRecord(properties)) return tags;
  const { tags: nested, other_tags: packed } = properties;
  const pairs = typeof packed === 'string' ? [...packed.matchAll(/"([^"]{1,255})"=>"([^"]{0,255})"/g)] : [];
  const entries = [
    ...Object.entries(properties),
    ...Object.entries(isRecord(nested) ? nested : {}),
    ...pairs.map(([, key, value]) => [key, value]),
  ];
  for (const [name, value] of entries) {
    const key = name.trim().toLowerCase();
    const text = typeof value === 'object' ? '' : String(value).trim();
    if (text !== '') tags.set(SYNONYMS.get(key) ?? key, text);
  }
  return tags;
}

export const saysWhatItIs = (tags: Tags): boolean => KIND_KEYS.some((key) => tags.has(key));
