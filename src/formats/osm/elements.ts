import type { Point } from '../../core/scenario/scene-schema.ts';
import { quote } from '../text/wording.ts';
import type { Warnings } from '../warnings.ts';
import { readXml, type XmlElement } from '../xml/read.ts';
import type { Tags } from './tags.ts';

export interface OsmWay {
  tags: Tags;
  /** Node ids, or the positions that Overpass's `out geom` gives in their place. */
  nodes: (string | Point)[];
}

export interface OsmRelation {
  tags: Tags;
  ways: { ref: string; role: string; nodes: OsmWay['nodes'] }[];
}

export interface OsmElements {
  positions: Map<string, Point>;
  nodeTags: Map<string, Tags>;
  ways: Map<string, OsmWay>;
  relations: Map<string, OsmRelation>;
}

const NO_TAGS: Tags = new Map();
const KINDS = new Set(['node', 'way', 'relation']);

const positionOf = (element: XmlElement): Point => [element.number('lon', 180), element.number('lat', 90)];

/** The nodes, ways and relations of an OSM XML file, in whatever order it has them. */
export function readOsmElements(text: string, file: string, warnings: Warnings): OsmElements {
  const all: OsmElements = {
    positions: new Map(),
    nodeTags: new Map(),
    ways: new Map(),
    relations: new Map(),
  };
  let current: XmlElement | undefined;
  let tags: Map<string, string> | undefined;
  let nodes: OsmWay['nodes'] = [];
  let members: OsmRelation['ways'] = [];

  const open = (element: XmlElement): void => {
    const { name, parent } = element;
    if (KINDS.has(name)) {
      [current, tags, nodes, members] = [element, undefined, [], []];
    } else if (name === 'tag') {
      const value = element.optionalText('v');
      if (value !== undefined) (tags ??= new Map()).set(element.text('k'), value);
    } else if (name === 'nd') {
      const node = element.optionalText('lat') ? positionOf(element) : (element.optionalText('ref') ?? '');
      (parent === 'member' ? members.at(-1)?.nodes : nodes)?.push(node);
    } else if (name === 'member' && element.text('type') === 'way') {
      members.push({ ref: element.text('ref'), role: element.optionalText('role') ?? '', nodes: [] });
    }
  };

  const close = (name: string): void => {
    if (name !== current?.name) return;
    const id = current.text('id');
    if (current.optionalText('action') === 'delete' || current.optionalText('visible') === 'false') {
      warnings.add('elements marked as deleted, left out', `${name}/${id}`);
    } else if (name === 'node') {
      all.positions.set(id, positionOf(current));
      if (tags) all.nodeTags.set(id, tags);
    } else if (name === 'way') {
      // Overpass's `out skel` repeats elements without their tags.
      if (tags || !all.ways.has(id)) all.ways.set(id, { tags: tags ?? NO_TAGS, nodes });
    } else if (tags) all.relations.set(id, { tags, ways: members });
    current = undefined;
  };

  const onText = (content: string, parent: string): void => {
    if (parent === 'remark')
      warnings.add(`the map may be incomplete; its server said ${quote(content.trim())}`);
  };

  readXml(text, file, { open, close, text: onText });
  return all;
}
