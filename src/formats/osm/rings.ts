import type { Point } from '../../core/scenario/scene-schema.ts';
import { boundsOf, ringContains, signedArea } from '../../core/scene/polygon.ts';
import { isClosed, type Polygon } from './collector.ts';

/** Joins lines end to end, in any order and direction. `complete` is false if some close no ring. */
export function joinRings(lines: readonly Point[][]): { rings: Point[][]; complete: boolean } {
  const rings = lines.filter(isClosed);
  const unused = new Set(lines.filter((line) => !isClosed(line) && line.length > 1));
  const byEnd = new Map<string, Point[][]>();
  // Last to first, so that `pop` gives the earliest.
  for (const line of [...unused].reverse()) {
    for (const end of [String(line[0]), String(line.at(-1))]) {
      if (!byEnd.get(end)?.push(line)) byEnd.set(end, [line]);
    }
  }
  let complete = true;
  for (const first of unused) {
    unused.delete(first);
    const ring = [...first];
    while (!isClosed(ring)) {
      const end = String(ring.at(-1));
      const meeting = byEnd.get(end);
      let next = meeting?.pop();
      while (next && !unused.has(next)) next = meeting?.pop();
      if (!next) break;
      unused.delete(next);
      for (const point of (String(next[0]) === end ? next : next.toReversed()).slice(1)) ring.push(point);
    }
    if (isClosed(ring)) rings.push(ring);
    else complete = false;
  }
  return { rings, complete };
}

const VOTERS = 9;

/** By a vote of a few corners, since a hole may touch its outline. */
function liesInside(inner: Point[], outer: Point[]): boolean {
  const voters = inner.filter((_, i) => i % Math.ceil(inner.length / VOTERS) === 0);
  return voters.filter(([x, y]) => ringContains(outer, x, y)).length > voters.length / 2;
}

/** About what `nestRings` takes: each ring against the others' boxes, and its voters against the longest ring. */
export function nestingSteps(rings: readonly Point[][]): number {
  const longest = rings.reduce((most, ring) => Math.max(most, ring.length), 0);
  return Math.max(0, rings.length - 1) * (rings.length + VOTERS * longest);
}

/** Sorts rings into outlines and holes by how they nest, because members' roles are often wrong or empty. */
export function nestRings(rings: readonly Point[][]): Polygon[] {
  const largestFirst = rings
    .map((ring) => ({ ring, area: Math.abs(signedArea(ring)), box: boundsOf(ring) }))
    .sort((a, b) => b.area - a.area);
  const polygons = new Map<Point[], Polygon>();
  largestFirst.forEach(({ ring, box }, index) => {
    let parent: Point[] | undefined;
    for (let i = index - 1; i >= 0 && !parent; i--) {
      const { ring: other, box: around } = largestFirst[i];
      const fits = around[0] <= box[0] && around[1] <= box[1] && around[2] >= box[2] && around[3] >= box[3];
      if (fits && liesInside(ring, other)) parent = other;
    }
    const holder = parent && polygons.get(parent);
    if (holder) holder.push(ring);
    else polygons.set(ring, [ring]);
  });
  return [...polygons.values()];
}
