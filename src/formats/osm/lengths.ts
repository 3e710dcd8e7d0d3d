const METRES_PER_UNIT: [RegExp, number][] = [
  [/^(m|met(er|re)s?|)$/, 1],
  [/^cm$/, 0.01],
  [/^(ft|feet|foot)$/, 0.3048],
];

/** A length as mappers write it: `8`, `8 m`, `8,5m`, `26 ft`, `7'4"`. Of several, such as `8;12`, the largest. */
export function parseLengthM(text: string): number | undefined {
  if (text.length > 100) return undefined;
  const lengths = text.split(';').map((part) => {
    const imperial = /^\s*(\d+(?:\.\d+)?)\s*'\s*(?:(\d+(?:\.\d+)?)\s*")?\s*$/.exec(part);
    if (imperial) return Number(imperial[1]) * 0.3048 + Number(imperial[2] ?? 0) * 0.0254;
    const match = /^\s*~?\s*(\d+(?:[.,]\d*)?(?:e[-+]?\d+)?|\.\d+)\s*([a-z]*)\.?\s*$/.exec(part.toLowerCase());
    const scale = METRES_PER_UNIT.find(([unit]) => unit.test(match?.[2] ?? '?'))?.[1];
    return match && scale ? Number(match[1].replace(',', '.')) * scale : NaN;
  });
  return lengths.some(Number.isNaN) ? undefined : Math.max(...lengths);
}

/** A count of storeys or lanes. Of a list or range, such as `2,4` or `3-5`, the largest; `2,5` is 2½. */
export function parseCount(text: string): number | undefined {
  const list = text.trim().replace(/^(\d+),5$/, '$1.5');
  if (list.length > 100 || !/^\d+(\.\d+)?(\s*[-,;]\s*\d+(\.\d+)?)*$/.test(list)) return undefined;
  return Math.max(...list.split(/[-,;]/).map(Number));
}
