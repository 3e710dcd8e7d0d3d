import type { Pole } from '../../core/scenario/scene-schema.ts';

/** OpenStreetMap's keys and values, which GeoJSON properties and SUMO parameters use too. */
export type Tags = ReadonlyMap<string, string>;

export interface Foliage {
  heightM: number;
  baseHeightM: number;
  /** Across a crown or a strip. */
  widthM: number;
}

export const STOREY_M = 3;
export const LANE_M = 3.25;
export const TREE: Foliage = { heightM: 10, baseHeightM: 2.5, widthM: 6 };
export const POLE_HEIGHTS_M: Record<Pole['kind'], number> = { sign: 2.5, signal: 3.5, lamp: 6 };
const WOOD: Foliage = { heightM: 15, baseHeightM: 0, widthM: 6 };
const BUSH: Foliage = { heightM: 2, baseHeightM: 0, widthM: 1 };

const FOLIAGE: [key: string, value: string, foliage: Foliage, alongLine?: boolean][] = [
  ['natural', 'tree_row', TREE, true],
  ['barrier', 'hedge', BUSH, true],
  ['natural', 'wood', WOOD],
  ['landuse', 'forest', WOOD],
  ['landcover', 'trees', WOOD],
  ['landuse', 'orchard', { ...WOOD, heightM: 5 }],
  ['natural', 'scrub', BUSH],
  ['natural', 'shrubbery', BUSH],
];

/** Lanes of a two-way road whose tags give neither width nor lanes. */
const ROAD_LANES = new Map([
  ['motorway', 4],
  ['trunk', 4],
  ...[
    'primary',
    'secondary',
    'tertiary',
    'unclassified',
    'residential',
    'living_street',
    'road',
    'busway',
  ].map((kind) => [kind, 2] as const),
  ['raceway', 3],
  ['service', 1],
]);

const ONE_STOREY = /^(garages?|shed|hut|kiosk|toilets|cabin|container|service|greenhouse|bungalow)$/;
const HOUSE = /^(house|detached|semidetached_house|terrace|farm|barn)$/;

export const has = (tags: Tags, key: string): boolean => !/^(no|none|false|0)$/i.test(tags.get(key) ?? 'no');

export function isUnderground(tags: Tags): boolean {
  return tags.get('location') === 'underground' || tags.get('building') === 'underground';
}

export const isCanopy = (tags: Tags): boolean =>
  /^(roof|carport|canopy)$/.test(tags.get('building') ?? '') || tags.get('wall') === 'no';

export function usualBuildingHeightM(tags: Tags): number {
  const kind = tags.get('building') ?? '';
  return ONE_STOREY.test(kind) ? 3 : HOUSE.test(kind) ? 8 : 12;
}

export function foliageOf(tags: Tags): { foliage: Foliage; alongLine: boolean } | undefined {
  const entry = FOLIAGE.find(([key, value]) => tags.get(key) === value);
  return entry && { foliage: entry[2], alongLine: entry[3] === true && !has(tags, 'area') };
}

export function poleKind(tags: Tags): Pole['kind'] | undefined {
  const highway = tags.get('highway') ?? '';
  if (highway === 'traffic_signals') return 'signal';
  if (highway === 'street_lamp') return 'lamp';
  return has(tags, 'traffic_sign') || /^(traffic_sign|stop|give_way)$/.test(highway) ? 'sign' : undefined;
}

/** Undefined for a way that cars do not drive on. */
export function usualLanes(tags: Tags): number | undefined {
  const kind = tags.get('highway') ?? '';
  const lanes = kind.endsWith('_link') ? 1 : ROAD_LANES.get(kind);
  if (lanes === undefined || has(tags, 'area')) return undefined;
  return has(tags, 'oneway') || kind === 'motorway' ? Math.ceil(lanes / 2) : lanes;
}

/** Whether an area or line with these tags matters to the radio channel. */
export function isScenery(tags: Tags): boolean {
  return has(tags, 'building') || foliageOf(tags) !== undefined || usualLanes(tags) !== undefined;
}
