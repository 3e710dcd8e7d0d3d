import { InputError } from '../../core/input-error.ts';
import type { Point } from '../../core/scenario/scene-schema.ts';
import { GEOGRAPHIC } from '../frame.ts';
import { OSM_ATTRIBUTION, type SourceMap } from '../source-map.ts';
import { countOf, quote } from '../text/wording.ts';
import { Warnings } from '../warnings.ts';
import { FeatureCollector } from './collector.ts';
import { readOsmElements, type OsmElements, type OsmRelation, type OsmWay } from './elements.ts';
import { joinRings, nestingSteps, nestRings } from './rings.ts';
import { foliageOf, has, isScenery, type Tags } from './tags.ts';

/** Over all multipolygons. Many can share one way, so a small file can ask for any number of points. */
const MAX_MEMBER_POINTS = 5_000_000;
/** Likewise, for finding out which ring lies in which. */
const MAX_NESTING_STEPS = 2_000_000_000;

interface Reading {
  elements: OsmElements;
  collector: FeatureCollector;
  warnings: Warnings;
  /** Ways whose area a relation has already given. */
  covered: Set<string>;
  file: string;
  used: { points: number; steps: number };
}

function count(reading: Reading, id: string, points: number, steps = 0): void {
  const { file, used } = reading;
  const refuse = (limit: string): InputError =>
    new InputError(`the multipolygons pass the limit of ${limit}; crop the map`, { file, key: quote(id) });
  if ((used.points += points) > MAX_MEMBER_POINTS) throw refuse(countOf(MAX_MEMBER_POINTS, 'point'));
  if ((used.steps += steps) > MAX_NESTING_STEPS)
    throw refuse(`${countOf(MAX_NESTING_STEPS, 'step')} to nest their rings`);
}

/** The stretches of a way between the nodes that the file lacks. */
function stretchesOf(nodes: OsmWay['nodes'], { positions }: OsmElements): Point[][] {
  const stretches: Point[][] = [[]];
  for (const node of nodes) {
    const position = typeof node === 'string' ? positions.get(node) : node;
    if (position) stretches[stretches.length - 1].push(position);
    else stretches.push([]);
  }
  return stretches;
}

const isArea = (tags: Tags): boolean => has(tags, 'building') || foliageOf(tags)?.alongLine === false;

/** Older maps tag the outer way and leave the relation bare, and some buildings are tagged on both. */
function multipolygonTags(own: Tags, outer: OsmWay | undefined): Tags {
  const inherits = outer && (own.size === 1 || (has(own, 'building') && has(outer.tags, 'building')));
  return inherits ? new Map([...outer.tags, ...own]) : own;
}

function addMultipolygon(id: string, relation: OsmRelation, reading: Reading): void {
  const { elements, collector, warnings, covered } = reading;
  const members = [...new Map(relation.ways.map((member) => [member.ref, member])).values()];
  const outers = members.filter(({ role }) => role !== 'inner');
  const tags = multipolygonTags(
    relation.tags,
    outers.length === 1 ? elements.ways.get(outers[0].ref) : undefined,
  );
  count(reading, id, tags.size);
  if (!has(tags, 'building') && !foliageOf(tags)) return collector.noteUnused(id, tags);

  const lines = members.map(({ ref, nodes }) => {
    const given = nodes.length ? nodes : (elements.ways.get(ref)?.nodes ?? []);
    count(reading, id, given.length);
    const stretches = stretchesOf(given, elements);
    return stretches.length === 1 ? stretches[0] : [];
  });
  const { rings, complete } = joinRings(lines);
  count(reading, id, 0, nestingSteps(rings));
  const whole = complete && lines.every((line) => line.length > 0);
  // Where the outline is missing, a courtyard must not pass for a building.
  const outerPoints = new Set(lines.filter((_, i) => members[i].role !== 'inner').flat());
  const polygons = nestRings(rings).filter(([ring]) => whole || ring.some((point) => outerPoints.has(point)));
  if (polygons.length === 0) return warnings.add('multipolygons without a complete outline, left out', id);
  if (!whole) warnings.add('multipolygons with missing members, read from the rings that are complete', id);
  collector.addArea(id, tags, polygons);
  for (const { ref } of outers) {
    const way = elements.ways.get(ref);
    if (!way || has(way.tags, 'building') !== has(tags, 'building')) continue;
    // A closed way that both call a building is mapped twice, which is counted and told later.
    const mappedTwice = has(relation.tags, 'building') && way.nodes[0] === way.nodes.at(-1);
    if (!mappedTwice) covered.add(ref);
  }
}

function addWay(ref: string, { tags, nodes }: OsmWay, reading: Reading): void {
  const { elements, collector, warnings, covered } = reading;
  const id = `way/${ref}`;
  if (!isScenery(tags)) return collector.noteUnused(id, tags);
  if (isArea(tags) && covered.has(ref)) return;
  const stretches = stretchesOf(nodes, elements);
  if (stretches.length === 1) collector.addLine(id, tags, stretches[0]);
  else if (isArea(tags)) warnings.add('outlines with nodes missing from the file, left out', id);
  else {
    warnings.add('roads and hedges with nodes missing from the file, cut short', id);
    stretches
      .filter((stretch) => stretch.length > 1)
      .forEach((stretch, i) => collector.addLine(i > 0 ? `${id}#${i + 1}` : id, tags, stretch));
  }
}

/** Reads OpenStreetMap XML, as the website, Overpass, JOSM and osmium write it. */
export function readOsm(text: string, file: string): SourceMap {
  const warnings = new Warnings(file);
  const elements = readOsmElements(text, file, warnings);
  const collector = new FeatureCollector(warnings);
  const reading = {
    elements,
    collector,
    warnings,
    covered: new Set<string>(),
    file,
    used: { points: 0, steps: 0 },
  };
  for (const [id, relation] of elements.relations) {
    if (relation.tags.get('type') === 'multipolygon') addMultipolygon(`relation/${id}`, relation, reading);
  }
  for (const [id, way] of elements.ways) addWay(id, way, reading);
  for (const [id, tags] of elements.nodeTags) {
    const position = elements.positions.get(id);
    if (position) collector.addPoint(`node/${id}`, tags, position);
  }
  const { features } = collector;
  return { file, frame: GEOGRAPHIC, features, attribution: OSM_ATTRIBUTION, warnings: warnings.list() };
}
