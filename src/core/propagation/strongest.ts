import quickselect from 'quickselect';

/** Tells, for one amplitude after another in their order, whether it is among the `count` largest. */
export function amongStrongest(amplitudes: Float64Array, count: number): (amplitude: number) => boolean {
  if (amplitudes.length <= count) return () => true;
  const ranked = amplitudes.slice();
  const first = ranked.length - count;
  // Its types name only plain arrays.
  quickselect(ranked as unknown as number[], first);
  const weakest = ranked[first];
  // Of equals, the first are kept.
  let ties = 0;
  for (let i = first; i < ranked.length; i++) if (ranked[i] === weakest) ties++;
  return (amplitude) => amplitude > weakest || (amplitude === weakest && ties-- > 0);
}

/** The `count` strongest items and the rest, each in their order. */
export function splitStrongest<Item>(
  items: readonly Item[],
  amplitudeOf: (item: Item) => number,
  count: number,
): { kept: Item[]; omitted: Item[] } {
  const amplitudes = Float64Array.from(items, amplitudeOf);
  const isKept = amongStrongest(amplitudes, count);
  const parts = { kept: [] as Item[], omitted: [] as Item[] };
  items.forEach((item, i) => (isKept(amplitudes[i]) ? parts.kept : parts.omitted).push(item));
  return parts;
}
