import type { StudyName } from '../../api/estimate.ts';
import { hypothesesStudy } from './hypotheses.ts';
import { iterationsStudy } from './iterations.ts';
import { scenarioStudy } from './scenario.ts';
import type { Study } from './study.ts';
import { delayStudy, dopplerStudy } from './sweeps.ts';

export const STUDIES: Record<StudyName, Study<unknown>> = {
  doppler: dopplerStudy,
  delay: delayStudy,
  iterations: iterationsStudy,
  hypotheses: hypothesesStudy,
  scenario: scenarioStudy,
};

/** What a worker thread starts with. It is then sent the numbers of batches, and answers each with its cells. */
export interface Job {
  name: StudyName;
  setup: unknown;
}
