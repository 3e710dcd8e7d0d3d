/** The index of an item before an edit, and after it. */
export type Match = [before: number, after: number];

const MAX_TABLE_CELLS = 40_000;

/** The share of their entries that two collections have in common. */
function likeness(a: unknown, b: unknown): number {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Number(a === b);
  const entries = Object.entries(a);
  const isShared = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) === JSON.stringify((b as Record<string, unknown>)[key]);
  return entries.filter(isShared).length / Math.max(1, entries.length, Object.keys(b).length);
}

/** Pairs each item of the shorter list with one of the longer, in order, so that they are most alike. */
function pairUp(before: unknown[], after: unknown[]): Match[] {
  const [rows, columns] = [before.length, after.length];
  if (rows === columns || rows * columns > MAX_TABLE_CELLS)
    return Array.from({ length: Math.min(rows, columns) }, (_, i) => [i, i]);
  const best = Array.from({ length: rows + 1 }, () => new Float64Array(columns + 1));
  for (let i = rows - 1; i >= 0; i--) {
    for (let j = columns - 1; j >= 0; j--) {
      const paired = best[i + 1][j + 1] + 1 + likeness(before[i], after[j]);
      best[i][j] = Math.max(paired, best[i + 1][j], best[i][j + 1]);
    }
  }
  const matches: Match[] = [];
  for (let i = 0, j = 0; i < rows && j < columns;) {
    if (best[i][j] === best[i][j + 1]) j++;
    else if (best[i][j] === best[i + 1][j]) i++;
    else matches.push([i++, j++]);
  }
  return matches;
}

/** Each item's index by its content, or −1 for content that occurs twice. */
function uniqueIndexes(items: unknown[]): Map<string, number> {
  const indexes = new Map<string, number>();
  items.forEach((item, i) => {
    const text = JSON.stringify(item);
    indexes.set(text, indexes.has(text) ? -1 : i);
  });
  return indexes;
}

/** Which items of a list are still there after an edit, changed or not. Both indexes rise. */
export function alignItems(before: unknown[], after: unknown[]): Match[] {
  const matches: Match[] = [];
  let [fromBefore, fromAfter] = [0, 0];
  const fillGap = (toBefore: number, toAfter: number): void => {
    for (const [i, j] of pairUp(before.slice(fromBefore, toBefore), after.slice(fromAfter, toAfter)))
      matches.push([fromBefore + i, fromAfter + j]);
    [fromBefore, fromAfter] = [toBefore + 1, toAfter + 1];
  };
  // A point's numbers are known by their place.
  if (before.some((item) => typeof item === 'object')) {
    const afterIndexes = uniqueIndexes(after);
    for (const [text, i] of uniqueIndexes(before)) {
      const j = afterIndexes.get(text) ?? -1;
      if (i < fromBefore || j < fromAfter) continue;
      fillGap(i, j);
      matches.push([i, j]);
    }
  }
  fillGap(before.length, after.length);
  return matches;
}
