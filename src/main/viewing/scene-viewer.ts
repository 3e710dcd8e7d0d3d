import type { Snapshot, Spectra } from '../../api/records.ts';
import type { Scene } from '../../api/scenario-ref.ts';
import { WorkerCalls } from '../worker-calls.ts';
import type { Instant } from './open-record.ts';
import type { ViewFunctions } from './view-worker.ts';

/**
 * A channel depends on its scenario, its recorded feed and the time alone. So views are computed from a copy in a
 * thread of their own: nothing is stored for them, and they can never disturb a run.
 */
export class SceneViewer extends WorkerCalls<ViewFunctions> {
  constructor(scenarioFile: string) {
    super('view-worker', scenarioFile);
  }

  scene(): Promise<Scene> {
    return this.call('scene');
  }

  snapshot(link: number, instant: Instant): Promise<Snapshot> {
    return this.call('snapshot', link, instant);
  }

  spectra(link: number, instants: Instant[]): Promise<Spectra> {
    return this.call('spectra', link, instants);
  }
}
