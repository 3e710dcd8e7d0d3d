import { EVENT_ID, getScalarValue } from 'js-yaml';
import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';

export type KeyPath = (string | number)[];
export type NodeEvent = SequenceEvent | MappingEvent | ScalarEvent | AliasEvent;

/** Where a node starts in the text; negative for a value that was left empty. */
export function offsetOf(node: NodeEvent): number {
  if (node.type === EVENT_ID.SCALAR) return node.valueStart;
  return node.type === EVENT_ID.ALIAS ? node.anchorStart - 1 : node.start;
}

export interface Visit {
  node: NodeEvent;
  /** The node's place in the event list. */
  index: number;
  /** Changes as the walk goes on: copy it to keep it. */
  path: KeyPath;
  /** The key, for a value in a mapping. */
  key?: NodeEvent;
}

/** Calls `enter` for every value in document order, and `leave` once its content has been visited. */
export function walkValues(
  events: readonly Event[],
  text: string,
  enter: (visit: Visit) => void,
  leave?: (visit: Visit) => void,
): void {
  const path: KeyPath = [];
  let next = 0;

  const walk = (key?: NodeEvent): void => {
    const visit = { node: events[next] as NodeEvent, index: next++, path, key };
    const { type } = visit.node;
    enter(visit);
    if (type === EVENT_ID.SEQUENCE || type === EVENT_ID.MAPPING) {
      for (let item = 0; events[next].type !== EVENT_ID.POP; item++) {
        const itemKey = type === EVENT_ID.MAPPING ? (events[next] as NodeEvent) : undefined;
        if (itemKey?.type === EVENT_ID.SCALAR) next++;
        else if (itemKey) walk();
        path.push(!itemKey ? item : itemKey.type === EVENT_ID.SCALAR ? getScalarValue(text, itemKey) : '?');
        walk(itemKey);
        path.pop();
      }
      next++;
    }
    leave?.(visit);
  };

  while (next < events.length) {
    const { type } = events[next];
    if (type === EVENT_ID.DOCUMENT || type === EVENT_ID.POP) next++;
    else walk();
  }
}

/** The offset of the key or item at `target`, or of its nearest ancestor that the text holds. */
export function offsetOfPath(events: readonly Event[], text: string, target: KeyPath): number {
  let best = { depth: -1, offset: 0 };
  walkValues(events, text, ({ node, path, key }) => {
    const offset = offsetOf(key ?? node);
    if (path.length > best.depth && offset >= 0 && path.every((step, i) => step === target[i])) {
      best = { depth: path.length, offset };
    }
  });
  return best.offset;
}
