import type { InputError } from '../../core/input-error.ts';
import { checkScenario } from '../../core/scenario/check.ts';
import { scenarioSchema, type Problem, type Scenario } from '../../core/scenario/schema.ts';
import { isRecord } from '../record.ts';
import { normaliseText } from '../text/decode.ts';
import { earlyIssues } from './early-issues.ts';
import { explainIssues, versionProblem } from './explain.ts';
import { faultAt } from './place.ts';
import { offsetOfPath } from './yaml-walk.ts';
import { constructYaml, parseYamlEvents } from './yaml.ts';

export { MAX_SCENARIO_BYTES } from './yaml.ts';

/** Reads a scenario from YAML or JSON, or throws an InputError that says where and why it cannot. */
export function parseScenario(text: string, file: string): Scenario {
  const source = { text: normaliseText(text), file };
  const root = constructYaml(parseYamlEvents(source), source);
  // Editors find the JSON Schema of a JSON file through this key.
  if (isRecord(root)) delete root.$schema;
  const wrongVersion = versionProblem(root);
  if (wrongVersion) throw locateProblem(text, file, wrongVersion);
  const early = earlyIssues(root);
  if (early) throw locateProblem(text, file, explainIssues(early, root));
  const result = scenarioSchema.safeParse(root);
  if (!result.success) throw locateProblem(text, file, explainIssues(result.error.issues, root));
  const problem = checkScenario(result.data);
  if (problem) throw locateProblem(text, file, problem);
  return result.data;
}

/** The error for a problem, placed at its key or, where the text leaves that out, at the nearest one above. */
export function locateProblem(text: string, file: string, { path, message }: Problem): InputError {
  const source = { text: normaliseText(text), file };
  return faultAt(source, offsetOfPath(parseYamlEvents(source), source.text, path), path, message);
}
