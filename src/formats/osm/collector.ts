import type { Point } from '../../core/scenario/scene-schema.ts';
import { noFeatures } from '../source-map.ts';
import { roundTo } from '../text/number.ts';
import type { Warnings } from '../warnings.ts';
import { parseCount, parseLengthM } from './lengths.ts';
import * as osm from './tags.ts';
import type { Foliage, Tags } from './tags.ts';

/** An outline, then its holes. */
export type Polygon = Point[][];

/** Lorries pass under anything that begins this high. */
const CLEARANCE_M = 4;
const MAX_ID_LENGTH = 180;

export function isClosed(line: readonly Point[]): boolean {
  const last = line[line.length - 1];
  return line.length > 3 && line[0][0] === last[0] && line[0][1] === last[1];
}

/** Turns tagged geometry into scenery. All map formats share it, so that they agree. */
export class FeatureCollector {
  readonly features = noFeatures();

  constructor(private readonly warnings: Warnings) {}

  addPoint(id: string, tags: Tags, position: Point): void {
    id = id.slice(0, MAX_ID_LENGTH);
    const kind = osm.poleKind(tags);
    if (tags.get('natural') === 'tree') {
      const radiusM = (this.lengthM(id, tags, 'diameter_crown', 200) ?? osm.TREE.widthM) / 2;
      this.features.trees.push({ id, position, radiusM, ...this.foliageHeights(id, tags, osm.TREE) });
    } else if (kind) {
      const heightM = this.lengthM(id, tags, 'height', 100) ?? osm.POLE_HEIGHTS_M[kind];
      this.features.poles.push({ id, kind, position, heightM });
    } else if (osm.has(tags, 'building')) this.warnings.add('buildings mapped as a point, left out', id);
    else if (tags.get('natural') === 'shrub') this.warnings.add('single shrubs, left out', id);
  }

  /** A line, which is an area if it is closed and its tags suit one. */
  addLine(id: string, tags: Tags, line: Point[]): void {
    id = id.slice(0, MAX_ID_LENGTH);
    const green = osm.foliageOf(tags);
    const lanes = osm.usualLanes(tags);
    if (osm.has(tags, 'building') || green?.alongLine === false) {
      if (isClosed(line)) this.addArea(id, tags, [[line]]);
      else this.warnings.add('outlines that are not closed, left out', id);
    } else if (green) {
      const widthM = this.lengthM(id, tags, 'width', 50) ?? green.foliage.widthM;
      const heights = this.foliageHeights(id, tags, green.foliage);
      this.features.strips.push({ id, centerline: line, widthM, ...heights });
    } else if (lanes !== undefined) this.addRoad(id, tags, line, lanes);
    else this.noteUnused(id, tags);
  }

  addArea(id: string, tags: Tags, polygons: Polygon[]): void {
    id = id.slice(0, MAX_ID_LENGTH);
    const green = osm.foliageOf(tags);
    const partId = (index: number): string => (polygons.length > 1 ? `${id}#${index + 1}` : id);
    if (osm.has(tags, 'building')) {
      if (osm.isUnderground(tags)) return this.warnings.add('underground buildings, left out', id);
      const raisedM =
        parseLengthM(tags.get('min_height') ?? '') ??
        (parseCount(tags.get('building:min_level') ?? '') ?? 0) * osm.STOREY_M;
      const open = osm.isCanopy(tags) || raisedM >= CLEARANCE_M;
      if (open)
        this.warnings.add('roofs and raised buildings, left out for having no walls at street level', id);
      const heightM = open ? CLEARANCE_M : this.buildingHeightM(id, tags);
      polygons.forEach(([outline, ...courtyards], i) => {
        this.features[open ? 'roofs' : 'buildings'].push({ id: partId(i), heightM, outline, courtyards });
      });
    } else if (green) {
      const heights = this.foliageHeights(id, tags, green.foliage);
      polygons.forEach(([outline, ...clearings], i) => {
        if (clearings.length > 0) this.warnings.add('vegetation whose clearings were filled in', id);
        this.features.vegetation.push({ id: partId(i), ...heights, outline });
      });
    } else this.noteUnused(id, tags);
  }

  /** Tells of things that a radio would notice but the scene has no place for. */
  noteUnused(id: string, tags: Tags): void {
    if (osm.has(tags, 'building:part')) {
      this.warnings.add('building parts, left out in favour of whole buildings', id);
    } else if (/^(wall|city_wall|noise_barrier)$/.test(tags.get('barrier') ?? '')) {
      this.warnings.add('free-standing walls, left out', id);
    }
  }

  private addRoad(id: string, tags: Tags, centerline: Point[], usualLanes: number): void {
    if (tags.get('tunnel') === 'yes' || osm.isUnderground(tags)) {
      return this.warnings.add('roads in tunnels, left out', id);
    }
    const widthM =
      this.lengthM(id, tags, 'width', 200) ??
      this.lengthM(id, tags, 'width:carriageway', 200) ??
      (this.count(id, tags, 'lanes', 30) ?? usualLanes) * osm.LANE_M;
    this.features.roads.push({ id, widthM, centerline });
  }

  private buildingHeightM(id: string, tags: Tags): number {
    const heightM = this.lengthM(id, tags, 'height', 1000) ?? this.lengthM(id, tags, 'building:height', 1000);
    if (heightM !== undefined) return heightM;
    const levels = this.count(id, tags, 'building:levels', 200) ?? this.count(id, tags, 'levels', 200);
    const roofLevels = Math.min(parseCount(tags.get('roof:levels') ?? '') ?? 0, 10);
    if (levels !== undefined) return roundTo((levels + roofLevels) * osm.STOREY_M, 2);
    this.warnings.add('buildings without height or levels, given a default height', id);
    return osm.usualBuildingHeightM(tags);
  }

  private foliageHeights(id: string, tags: Tags, usual: Foliage): { heightM: number; baseHeightM: number } {
    const heightM = this.lengthM(id, tags, 'height', 150) ?? usual.heightM;
    return { heightM, baseHeightM: Math.min(usual.baseHeightM, roundTo(heightM / 2, 2)) };
  }

  private lengthM(id: string, tags: Tags, key: string, mostM: number): number | undefined {
    return this.measure(id, tags, key, mostM, parseLengthM);
  }

  private count(id: string, tags: Tags, key: string, most: number): number | undefined {
    return this.measure(id, tags, key, most, parseCount);
  }

  private measure(
    id: string,
    tags: Tags,
    key: string,
    most: number,
    parse: typeof parseCount,
  ): number | undefined {
    const text = tags.get(key);
    if (text === undefined) return undefined;
    const value = parse(text);
    if (value !== undefined && value >= 0.1 && value <= most) return roundTo(value, 2);
    this.warnings.add(`${key} values that are unreadable or implausible, ignored`, `${id}: ${text}`);
    return undefined;
  }
}
