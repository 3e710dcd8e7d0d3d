import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { RECORD_FILES } from '../runs/folder.ts';

/** The feed that lies beside a scenario, if that is the scenario of a run which followed one. */
export function recordedFeedOf(scenarioFile: string): string | undefined {
  const file = join(dirname(scenarioFile), RECORD_FILES.feed);
  return basename(scenarioFile) === RECORD_FILES.scenario && existsSync(file) ? file : undefined;
}

/** For a command that takes the scenario alone. */
export function unusedFeedWarnings(scenarioFile: string): string[] {
  const file = recordedFeedOf(scenarioFile);
  return file ? [`${file}: this command does not use the recorded feed, so the vehicles stand still`] : [];
}
