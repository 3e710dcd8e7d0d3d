import Flatbush from 'flatbush';
import type { Bounds } from './polygon.ts';

/** Finds items by their bounding boxes, always in their original order, so that sums repeat exactly. */
export class BoxIndex<Item> {
  private readonly tree?: Flatbush;

  constructor(
    readonly items: readonly Item[],
    boundsOf: (item: Item) => Bounds,
  ) {
    if (items.length === 0) return;
    this.tree = new Flatbush(items.length);
    for (const item of items) this.tree.add(...boundsOf(item));
    this.tree.finish();
  }

  within(bounds: Bounds): Item[] {
    const found: Item[] = [];
    for (const i of Int32Array.from(this.tree?.search(...bounds) ?? []).sort()) found.push(this.items[i]);
    return found;
  }
}
