import type { Problem, Scenario } from './schema.ts';

/** The first broken rule among those that span several keys. */
export function checkScenario(scenario: Scenario): Problem | undefined {
  const ids = scenario.scene.vehicles.map((vehicle) => vehicle.id);
  const index = ids.findIndex((id, i) => ids.indexOf(id) !== i);
  return index < 0 ? undefined : { path: ['scene', 'vehicles', index, 'id'], message: 'is used twice' };
}
