const SLICE_CHARACTERS = 1 << 20;

/** `replaceAll` for one character in a large text, whose list of matches could otherwise exhaust the memory. */
export function replaceInSlices(text: string, character: string, replacement: string): string {
  if (!text.includes(character)) return text;
  const slices: string[] = [];
  for (let at = 0; at < text.length; at += SLICE_CHARACTERS)
    slices.push(
      text
        .slice(at, at + SLICE_CHARACTERS)
        .split(character)
        .join(replacement),
    );
  return slices.join('');
}
