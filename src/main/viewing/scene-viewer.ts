import { WorkerCalls } from '../worker-calls.ts';
import type { ViewFunctions } from './view-worker.ts';

/**
 * A channel depends on its scenario, its recorded feed and the time alone. So views are computed from a copy in a
 * thread of their own: nothing is stored for them, and they can never disturb a run.
 */
export class SceneViewer extends WorkerCalls<ViewFunctions> {
  constructor(scenarioFile: string) {
    super('view-worker', scenarioFile);
  }
}
