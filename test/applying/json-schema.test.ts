import { Ajv2020 } from 'ajv/dist/2020.js';
import { load } from 'js-yaml';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { parseScenario } from '../../src/formats/scenario/read.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { bundledScenarioNames } from '../../src/main/files/scenarios.ts';

const SMALLEST = `
version: 1
radio: { carrierHz: 5.9e9, bandwidthHz: 10e6 }
links:
  - channel:
      model: paths
      drift: false
      paths:
        - { delayNs: 137.5, dopplerHz: -830, gainDb: -3, phaseDeg: 40 }
`;

// The reader drops `$schema`, by which an editor finds this file.
const published = scenarioSchema
  .extend({ $schema: z.string().optional() })
  .meta({ title: 'Fadebench scenario' });
const jsonSchema = z.toJSONSchema(published, { io: 'input' });
// Strict tuples would forbid a waypoint's optional heading.
const accepts = new Ajv2020({ strictTuples: false }).compile(jsonSchema);

test('the published JSON Schema is that of the reader (vitest -u rewrites it)', async () => {
  const text = `${JSON.stringify(jsonSchema, null, 2)}\n`;
  await expect(text).toMatchFileSnapshot(packagePath('resources', 'scenario.schema.json'));
});

test.each(bundledScenarioNames())('it accepts the bundled scenario %s', (name) => {
  accepts(load(readFileSync(packagePath('resources', 'scenarios', `${name}.yaml`), 'utf8')));
  expect(accepts.errors).toBeNull();
});

test('it accepts the smallest scenario, also with a $schema key', () => {
  expect(accepts(load(SMALLEST))).toBe(true);
  expect(accepts({ ...load(SMALLEST), $schema: 'scenario.schema.json' })).toBe(true);
});

test.each([
  ['a misspelt key', SMALLEST.replace('dopplerHz', 'doplerHz')],
  ['a value out of range', SMALLEST.replace('137.5', '-1')],
  ['another version', SMALLEST.replace('version: 1', 'version: 2')],
  ['a point with one coordinate', `${SMALLEST}scene: { poles: [{ position: [1] }] }`],
  ['a point with three coordinates', `${SMALLEST}scene: { poles: [{ position: [1, 2, 3] }] }`],
  ['a waypoint without a time', `${SMALLEST}scene: { vehicles: [{ id: a, waypoints: [[1, 2]] }] }`],
])('it rejects %s, as the reader does', (_, text) => {
  expect(accepts(load(text))).toBe(false);
  expect(() => parseScenario(text, 'scenario.yaml')).toThrow('scenario.yaml:');
});
