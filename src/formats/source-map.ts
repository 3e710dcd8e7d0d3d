import type { Building, Point, Pole, Road, Tree, Vegetation } from '../core/scenario/scene-schema.ts';
import type { Frame } from './frame.ts';

/** A hedge or a row of trees, which becomes an area once it is in metres. */
export interface GreenStrip {
  id?: string;
  centerline: Point[];
  widthM: number;
  heightM: number;
  baseHeightM: number;
}

/** Points are in the file's own frame; sizes are in metres. */
export interface MapFeatures {
  buildings: Building[];
  /** Buildings without walls at street level. */
  roofs: Building[];
  vegetation: Vegetation[];
  strips: GreenStrip[];
  trees: Tree[];
  poles: Pole[];
  roads: Road[];
}

/** What every map reader gives. */
export interface SourceMap {
  file: string;
  frame: Frame;
  /** Its metres, if it has metres, are those of a SUMO network, which a trace may share. */
  inNetworkFrame?: boolean;
  features: MapFeatures;
  attribution?: string;
  warnings: string[];
}

export const OSM_ATTRIBUTION =
  'Map data © OpenStreetMap contributors, https://www.openstreetmap.org/copyright';

export function noFeatures(): MapFeatures {
  return { buildings: [], roofs: [], vegetation: [], strips: [], trees: [], poles: [], roads: [] };
}

export function* pointsOf(features: MapFeatures): Generator<Point> {
  const { buildings, roofs, vegetation, strips, roads, trees, poles } = features;
  for (const area of [...buildings, ...roofs, ...vegetation]) yield* area.outline;
  for (const line of [...strips, ...roads]) yield* line.centerline;
  for (const spot of [...trees, ...poles]) yield spot.position;
}
