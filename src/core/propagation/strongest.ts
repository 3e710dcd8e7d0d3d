import quickselect from 'quickselect';

/** Tells, for one amplitude after another in their order, whether it is among the `count` largest. */
export function amongStrongest(amplitudes: readonly number[], count: number): (amplitude: number) => boolean {
  if (amplitudes.length <= count) return () => true;
  const ranked = amplitudes.slice();
  quickselect(ranked, count - 1, 0, ranked.length - 1, (a, b) => b - a);
  const weakest = ranked[count - 1];
  // Of equals, the first are kept.
  let ties = 0;
  for (let i = 0; i < count; i++) if (ranked[i] === weakest) ties++;
  return (amplitude) => amplitude > weakest || (amplitude === weakest && ties-- > 0);
}

/** The `count` strongest items and the rest, each in their order. */
export function splitStrongest<Item>(
  items: readonly Item[],
  amplitudeOf: (item: Item) => number,
  count: number,
): { kept: Item[]; omitted: Item[] } {
  const amplitudes = items.map(amplitudeOf);
  const isKept = amongStrongest(amplitudes, count);
  const parts = { kept: [] as Item[], omitted: [] as Item[] };
  items.forEach((item, i) => (isKept(amplitudes[i]) ? parts.kept : parts.omitted).push(item));
  return parts;
}
