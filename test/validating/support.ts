import { parseScenario } from '../../src/formats/scenario/read.ts';

/** A scenario as the commands load it. */
export function loadedOf(channel, rest = {}) {
  const text = JSON.stringify({ version: 1, ...rest, links: [{ channel }] });
  return { scenario: parseScenario(text, 'test.json'), file: 'test.json', text, warnings: [] };
}

export const relativeError = (value, expected) => Math.abs(value / expected - 1);
