import type { RunOptions } from '../engine/open-run.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { FedRun } from './fed-run.ts';
import { recordedFeedOf } from './recorded.ts';

/** Undefined for a scenario that moves its own vehicles, which then pays for none of this. */
export async function feedForRun(loaded: LoadedScenario, options: RunOptions): Promise<FedRun | undefined> {
  if (options.feed) return (await import('./fed-run.ts')).followFeed(loaded, options, options.feed);
  const recorded = recordedFeedOf(loaded.file);
  return recorded === undefined
    ? undefined
    : (await import('./fed-run.ts')).replayFeed(loaded, options, recorded);
}
