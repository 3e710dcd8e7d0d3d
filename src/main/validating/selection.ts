import { basename, extname } from 'node:path';
import type { Selection } from '../../api/validate.ts';
import { linkName } from '../../core/scenario/check.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { spanOwners, timingOf } from '../../core/scenario/span.ts';
import { unusedFeedWarnings } from '../feeds/recorded.ts';
import { findLink, type LoadedScenario, located } from '../files/scenarios.ts';

/** One link of a scenario, with the seed and the duration that were asked for. */
export interface Subject {
  scenario: Scenario;
  linkIndex: number;
  durationS: number;
  about: { name: string; link: string; seed: number };
  warnings: string[];
}

/** How long work reports, and learns that it should stop. */
export interface Watcher {
  signal?: AbortSignal;
  onProgress?(share: number): void;
}

function subjectOf(loaded: LoadedScenario, selection: Selection): Subject {
  const { scenario, file, warnings } = loaded;
  const linkIndex = findLink(loaded, selection.link);
  const link = linkName(scenario.links[linkIndex], linkIndex);
  const { seed = scenario.seed } = selection;
  const timing = timingOf(scenario);
  const askedS = selection.durationS ?? timing.durationS;
  const durationS = Math.min(askedS, timing.maxDurationS);
  const cut = `${durationS} s are used instead of ${askedS} s, because ${spanOwners(scenario)} end there`;
  return {
    scenario: { ...scenario, seed, durationS },
    linkIndex,
    durationS,
    about: { name: scenario.name || basename(file, extname(file)), link, seed },
    warnings: [...warnings, ...unusedFeedWarnings(file), ...(askedS > durationS + 1e-6 ? [cut] : [])],
  };
}

/** Runs `work`, and gives a ScenarioProblem its place in the file. */
export async function withSubject<Result>(
  loaded: LoadedScenario,
  selection: Selection,
  work: (subject: Subject) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work(subjectOf(loaded, selection));
  } catch (error) {
    throw located(loaded, error);
  }
}
