import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Channel } from '../../src/core/channel.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { parseScenario } from '../../src/formats/scenario/read.ts';
import { packagePath } from '../../src/main/files/package-root.ts';

const page = readFileSync(packagePath('docs', 'scenarios.md'), 'utf8');

/** The keys under `parameters` have a page of their own. */
function keysOf({ properties = {}, items, oneOf = [] }) {
  const own = Object.entries(properties).flatMap(([key, child]) =>
    key === 'parameters' ? [key] : [key, ...keysOf(child)],
  );
  return [...own, ...[...oneOf, ...(items ? [items] : [])].flatMap(keysOf)];
}

test('the scenario reference names every key', () => {
  const keys = keysOf(z.toJSONSchema(scenarioSchema, { io: 'input' }));
  expect(keys).toContain('phaseDeg');
  expect(keys.filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});

test('its examples give a channel', () => {
  const examples = [...page.matchAll(/```yaml\n(.*?)```/gs)].map((match) => match[1]);
  expect(examples.length).toBeGreaterThan(0);
  for (const text of examples) {
    const { coefficients } = new Channel(parseScenario(text, 'example.yaml')).compute(0);
    expect(Math.hypot(...coefficients)).toBeGreaterThan(0);
  }
});
