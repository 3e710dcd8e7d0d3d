import type { Point } from '../../core/scenario/scene-schema.ts';
import { GEOGRAPHIC, MAX_COORDINATE_M, isLonLat, projector } from '../frame.ts';
import type { Frame, MetricFrame, Transform } from '../frame.ts';
import { FeatureCollector, isClosed } from '../osm/collector.ts';
import { foliageOf, has, isScenery, poleKind, type Tags } from '../osm/tags.ts';
import { OSM_ATTRIBUTION, type SourceMap } from '../source-map.ts';
import { countOf } from '../text/wording.ts';
import { Warnings } from '../warnings.ts';
import { readXml, type XmlElement } from '../xml/read.ts';
import { isTrue, mentionsOsm, readLocation, readPoints } from './common.ts';

const MAX_SHAPES = 1_000_000;

interface Shape {
  element: XmlElement;
  id: string;
  tags: Map<string, string>;
  points: Point[];
  geographic: boolean;
}

/** Types that stand alone, from polyconvert's usual type map or from hand-made files. */
const PLAIN_TYPES = new Map([
  ['forest', 'landuse.forest'],
  ['wood', 'natural.wood'],
  ['tree', 'natural.tree'],
  ['hedge', 'barrier.hedge'],
]);

/** polyconvert writes an OSM tag as the type `key` or `key.value`. */
function tagsOfType(type: string): Map<string, string> {
  const [key, value = 'yes'] = (PLAIN_TYPES.get(type) ?? type).split('.', 2);
  return new Map([[key, value]]);
}

function readShape(element: XmlElement): Shape {
  const tags = tagsOfType(element.optionalText('type')?.toLowerCase() ?? '');
  const shape = { element, id: element.text('id'), tags, geographic: isTrue(element.optionalText('geo')) };
  if (element.name === 'poly') return { ...shape, points: readPoints(element, 'shape') };
  if (element.optionalText('x') !== undefined) {
    return {
      ...shape,
      points: [[element.number('x', MAX_COORDINATE_M), element.number('y', MAX_COORDINATE_M)]],
    };
  }
  if (element.optionalText('lon') === undefined) return { ...shape, points: [] };
  return { ...shape, geographic: true, points: [[element.number('lon', 180), element.number('lat', 90)]] };
}

/** One frame for all the shapes, which may each be metric or geographic. */
function unifyFrames(shapes: Shape[], location: MetricFrame, file: string): Frame {
  const geographic = shapes.filter((shape) => shape.geographic);
  const stray = geographic.find((shape) => !shape.points.every(isLonLat));
  if (stray) throw stray.element.fault('is marked as geo, but its points are not longitudes and latitudes');
  if (geographic.length === 0) return location;
  if (geographic.length === shapes.length) return GEOGRAPHIC;
  const { projection, offsetM = [0, 0] } = location;
  if (projection === undefined) {
    throw geographic[0].element.fault(
      'is in degrees and others are in metres, but no <location> relates them',
    );
  }
  const toMetres: Transform = projector({ projection, offsetM }, file).toMetres;
  for (const shape of geographic) {
    shape.points = shape.points.map(toMetres);

    if (shape.points.some(([x]) => Number.isNaN(x))) shape.points = [];
  }
  return location;
}

const isUsed = (tags: Tags): boolean =>
  isScenery(tags) || poleKind(tags) !== undefined || tags.get('natural') === 'tree';

/** Reads the polygons and points of interest of a SUMO poly.xml or additional file. */
export function readSumoPoly(text: string, file: string): SourceMap {
  const all: Shape[] = [];
  let location: MetricFrame = { kind: 'metric' };
  let attribution: string | undefined;
  readXml(text, file, {
    comment(comment) {
      if (mentionsOsm(comment)) attribution = OSM_ATTRIBUTION;
    },
    open(element) {
      const { name, parent } = element;
      if (name === 'location') location = readLocation(element);
      else if (name === 'poly' || name === 'poi') {
        if (all.push(readShape(element)) > MAX_SHAPES)
          throw element.fault(`is past the limit of ${countOf(MAX_SHAPES, 'shape')}`);
      } else if (name === 'param' && (parent === 'poly' || parent === 'poi')) {
        const value = element.optionalText('value');
        if (value !== undefined) all[all.length - 1].tags.set(element.text('key'), value);
      }
    },
  });

  const warnings = new Warnings(file);
  const shapes = all.filter(({ id, tags, points }) => {
    if (!isUsed(tags)) warnings.add('shapes whose type is no building, plant, pole or road, left out', id);
    else if (points.length === 0) warnings.add('shapes without coordinates, left out', id);
    return isUsed(tags) && points.length > 0;
  });
  const frame = unifyFrames(shapes, location, file);
  const collector = new FeatureCollector(warnings);
  for (const { element, id, tags, points } of shapes) {
    if (points.length === 0) warnings.add('shapes too far away to project, left out', id);
    else if (element.name === 'poi') collector.addPoint(id, tags, points[0]);
    else if (!isClosed(points) && (has(tags, 'building') || foliageOf(tags)?.alongLine === false)) {
      collector.addArea(id, tags, [[points]]);
    } else collector.addLine(id, tags, points);
  }
  const { features } = collector;
  return { file, frame, inNetworkFrame: true, features, attribution, warnings: warnings.list() };
}
