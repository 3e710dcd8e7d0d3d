import type { ScenarioCheck, ScenarioDocument, Tap } from '../../api/scenarios.ts';
import type { Design } from '../../core/basis/design.ts';
import { modelOf } from '../../core/channel.ts';
import { checkScenario } from '../../core/scenario/check.ts';
import { ScenarioProblem } from '../../core/scenario/problem.ts';
import { type Problem, type Scenario, scenarioSchema } from '../../core/scenario/schema.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { explainIssues } from '../../formats/scenario/explain.ts';
import { planScenario } from '../engine/plan.ts';
import { powerToDb } from '../../core/math/units.ts';

const MAX_PROBLEMS = 20;
const MAX_TAPS = 200;
const AVERAGED_INSTANTS = 32;

/** The strongest delays of a link without geometry, with their power averaged over the run. */
export function tapsOf(scenario: Scenario, link: number, design: Design): Tap[] {
  if (scenario.links[link].channel.model === 'geometric') return [];
  const model = modelOf(scenario, link, design);
  const { paths } = model;
  const delayOf = (i: number): number => Math.round(10 * (paths.baseDelayNs + paths.excessDelaysNs[i])) / 10;
  model.update(0);
  // Taken at the start, so that a path that drifts stays one line.
  const delays = new Map(Array.from({ length: paths.count }, (_, i) => [paths.ids[i], delayOf(i)]));
  const powers = new Map<number, number>();
  for (let instant = 0; instant < AVERAGED_INSTANTS; instant++) {
    model.update((instant / AVERAGED_INSTANTS) * timingOf(scenario).durationS);
    for (let i = 0; i < paths.count; i++) {
      const delayNs = delays.get(paths.ids[i]) ?? delayOf(i);
      const power = paths.gains[2 * i] ** 2 + paths.gains[2 * i + 1] ** 2;
      powers.set(delayNs, (powers.get(delayNs) ?? 0) + power / AVERAGED_INSTANTS);
    }
  }
  return [...powers]
    .filter(([, power]) => power > 0)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_TAPS)
    .map(([delayNs, power]) => ({ delayNs, powerDb: powerToDb(power) }));
}

const refused = (problems: Problem[]): ScenarioCheck => ({
  problems: problems.map(({ path, message }) => ({ path, message })),
  plan: null,
});

/** What keeps a draft from running, or else the emulator that it gives. */
export function checkDraft(draft: ScenarioDocument): ScenarioCheck {
  const document = { ...draft };
  delete document.$schema;
  const { data, error } = scenarioSchema.safeParse(document);
  if (!data) return refused(error.issues.slice(0, MAX_PROBLEMS).map((one) => explainIssues([one], document)));
  const problem = checkScenario(data);
  if (problem) return refused([problem]);
  try {
    const { scenario, designs, warnings } = planScenario(data);
    const links = designs.map((design, i) => ({ design, taps: tapsOf(data, i, design) }));
    return { problems: [], plan: { resolved: { ...scenario, scene: undefined }, links, warnings } };
  } catch (thrown) {
    if (thrown instanceof ScenarioProblem) return refused([thrown]);
    throw thrown;
  }
}
