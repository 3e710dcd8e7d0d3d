import type { Point } from '../../core/scenario/scene-schema.ts';
import { MAX_COORDINATE_M, isLonLat, type Frame } from '../frame.ts';
import { FeatureCollector, type Polygon } from '../osm/collector.ts';
import { foliageOf, has, usualLanes, type Tags } from '../osm/tags.ts';
import { isRecord } from '../record.ts';
import type { KeyPath } from '../scenario/yaml-walk.ts';
import { OSM_ATTRIBUTION, type SourceMap } from '../source-map.ts';
import { quote } from '../text/wording.ts';
import { Warnings } from '../warnings.ts';
import { REPROJECT_ADVICE, frameOf } from './crs.ts';
import { parseJsonDocuments, type JsonDocument } from './json.ts';
import { saysWhatItIs, tagsOf } from './properties.ts';

const MAX_PATH_LENGTH = 32;

interface Feature {
  id: string;
  tags: Tags;
}

class GeoJsonReader {
  readonly collector: FeatureCollector;
  readonly unnamedAreas: (Feature & { polygons: Polygon[] })[] = [];
  namesBuildings = false;
  fromOsm = false;
  private featureCount = 0;
  private fault!: JsonDocument['fault'];

  constructor(
    private readonly frame: Frame,
    private readonly warnings: Warnings,
  ) {
    this.collector = new FeatureCollector(warnings);
  }

  readDocument({ value, fault }: JsonDocument): void {
    this.fault = fault;
    if (Array.isArray(value)) this.list(value, [], (item, path) => this.readObject(item, path));
    else this.readObject(value, []);
  }

  private readObject(object: unknown, path: KeyPath): void {
    if (!isRecord(object)) throw this.fault(path, 'must be a GeoJSON object');
    if (path.length > MAX_PATH_LENGTH) throw this.fault(path.slice(0, 2), 'is nested too deeply');
    if (object.type === 'FeatureCollection') {
      this.list(object.features, [...path, 'features'], (item, place) => this.readObject(item, place));
      return;
    }
    const tags = tagsOf(object.properties);
    const ownId = typeof object.id === 'string' || typeof object.id === 'number' ? String(object.id) : '';
    const osmId = tags.get('@id') ?? tags.get('osm_id') ?? tags.get('osm_way_id');
    const id = ownId || osmId || tags.get('id') || `feature/${this.featureCount}`;
    this.featureCount++;
    this.fromOsm ||= osmId !== undefined || /^(node|way|relation)\/\d+$/.test(id);
    if (object.type !== 'Feature') this.readGeometry(object, path, { id, tags });
    else if (object.geometry) this.readGeometry(object.geometry, [...path, 'geometry'], { id, tags });
    else this.warnings.add('features without geometry, left out', id);
  }

  private readGeometry(geometry: unknown, path: KeyPath, feature: Feature): void {
    if (!isRecord(geometry) || typeof geometry.type !== 'string')
      throw this.fault(path, 'has no GeoJSON type');
    if (path.length > MAX_PATH_LENGTH) throw this.fault(path.slice(0, 2), 'is nested too deeply');
    const { type, coordinates } = geometry;
    const { id, tags } = feature;
    const parts = <Part>(read: (value: unknown, path: KeyPath) => Part): Part[] => {
      const place = [...path, 'coordinates'];
      return type.startsWith('Multi') ? this.list(coordinates, place, read) : [read(coordinates, place)];
    };
    const shape = type.replace(/^Multi/, '');
    if (shape === 'Polygon') {
      const polygons = parts((value, place) => this.list(value, place, this.line));
      this.addPolygons(feature, polygons);
    } else if (shape === 'LineString') {
      for (const line of parts(this.line)) this.collector.addLine(id, tags, line);
    } else if (shape === 'Point') {
      for (const point of parts(this.point)) this.collector.addPoint(id, tags, point);
    } else if (type === 'GeometryCollection') {
      this.list(geometry.geometries, [...path, 'geometries'], (item, at) =>
        this.readGeometry(item, at, feature),
      );
    } else throw this.fault([...path, 'type'], `${quote(type)} is not a GeoJSON type`);
    if (/Point|LineString/.test(shape) && !saysWhatItIs(tags) && !has(tags, 'traffic_sign')) {
      this.warnings.add('points and lines whose properties do not say what they are, left out', id);
    }
  }

  private addPolygons({ id, tags }: Feature, all: Polygon[]): void {
    const polygons = all.filter((rings) => rings.length > 0);
    this.namesBuildings ||= has(tags, 'building');
    if (polygons.length === 0) this.warnings.add('features without geometry, left out', id);
    else if (!saysWhatItIs(tags)) this.unnamedAreas.push({ id, tags, polygons });
    else if (!has(tags, 'building') && (foliageOf(tags)?.alongLine || usualLanes(tags))) {
      // Converters turn every closed way into a polygon, but a hedge round a garden does not fill it.
      for (const ring of polygons.flat()) this.collector.addLine(id, tags, ring);
    } else this.collector.addArea(id, tags, polygons);
  }

  private list<Item>(value: unknown, path: KeyPath, read: (item: unknown, path: KeyPath) => Item): Item[] {
    if (!Array.isArray(value)) throw this.fault(path, 'must be a list');
    return value.map((item, i) => read(item, [...path, i]));
  }

  private readonly line = (value: unknown, path: KeyPath): Point[] => this.list(value, path, this.point);

  private readonly point = (value: unknown, path: KeyPath): Point => {
    const [x, y] = Array.isArray(value) ? (value as unknown[]) : [];
    if (typeof x !== 'number' || typeof y !== 'number') throw this.fault(path, 'must be a pair of numbers');
    if (this.frame.kind === 'geographic' && !isLonLat([x, y])) {
      throw this.fault(path, `${x}, ${y} is not a longitude and a latitude; ${REPROJECT_ADVICE}`);
    }
    if (Math.max(Math.abs(x), Math.abs(y)) > 2 * MAX_COORDINATE_M) throw this.fault(path, 'is not on Earth');
    return [x, y];
  };
}

/** Reads GeoJSON with OSM-style properties, or plain footprints. */
export function readGeoJson(text: string, file: string): SourceMap {
  const documents = parseJsonDocuments({ text, file });
  const first = documents.next().value as JsonDocument;
  const frame = frameOf(first);
  const warnings = new Warnings(file);
  const reader = new GeoJsonReader(frame, warnings);
  reader.readDocument(first);
  for (const document of documents) reader.readDocument(document);

  for (const { id, tags, polygons } of reader.unnamedAreas) {
    const looksBuilt = tags.size === 0 || tags.has('height') || tags.has('building:levels');
    if (reader.namesBuildings && !looksBuilt) {
      warnings.add('polygons without the building property that others have, left out', id);
    } else {
      warnings.add('polygons without a building property, taken as buildings', id);
      reader.collector.addArea(id, new Map([...tags, ['building', 'yes']]), polygons);
    }
  }
  const attribution =
    reader.fromOsm || /openstreetmap/i.test(text.slice(0, 2000)) ? OSM_ATTRIBUTION : undefined;
  return { file, frame, features: reader.collector.features, attribution, warnings: warnings.list() };
}
