import { BUNDLED_PREFIX, type ScenarioRef } from '../../api/scenario-ref.ts';
import { InputError } from '../../core/input-error.ts';
import { parseScenario } from '../../formats/scenario/read.ts';
import { quote } from '../../formats/text/wording.ts';
import { packagePath } from '../files/package-root.ts';
import { bundledScenarioNames, type LoadedScenario, loadScenario } from '../files/scenarios.ts';
import type { UserFiles } from './user-files.ts';

export function scenarioPath(files: UserFiles, id: string): string {
  if (!id.startsWith(BUNDLED_PREFIX)) return files.pathOf(id);
  const name = id.slice(BUNDLED_PREFIX.length);
  if (!bundledScenarioNames().includes(name))
    throw new InputError(`there is no bundled scenario ${quote(name)}`);
  return packagePath('resources', 'scenarios', `${name}.yaml`);
}

/** Runs `work` on the scenario. A draft has no lines, so its errors name only the key. */
export async function withScenario<Result>(
  files: UserFiles,
  { id, draft }: ScenarioRef,
  work: (loaded: LoadedScenario) => Result | Promise<Result>,
): Promise<Result> {
  const file = scenarioPath(files, id);
  if (!draft) return work(await loadScenario(file));
  try {
    const text = JSON.stringify(draft);
    return await work({ scenario: parseScenario(text, file), file, text, warnings: [] });
  } catch (error) {
    if (!(error instanceof InputError) || error.place.file !== file) throw error;
    throw new InputError(error.reason, { key: error.place.key });
  }
}
