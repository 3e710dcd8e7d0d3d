import { basename, extname } from 'node:path';
import type { StudyInput, StudyName, StudyResult } from '../../api/estimate.ts';
import type { estimationCommands } from '../../api/estimation.ts';
import { InputError } from '../../core/input-error.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { Handlers } from '../service/handlers.ts';
import { withScenario } from '../service/scenario-ref.ts';
import type { Service } from '../service/service.ts';
import { studyCsv } from './csv.ts';

export function estimationHandlers({ files }: Service): Handlers<typeof estimationCommands> {
  const results = new Map<StudyName, StudyResult>();
  return {
    'estimate.run': async ({ study, options, scenario }, { signal, progress }) => {
      const { runStudy } = await import('./run-study.ts');
      const run = (input: object, loaded?: LoadedScenario): Promise<StudyResult> =>
        runStudy(study, input as StudyInput<StudyName>, {
          ...{ signal, loaded },
          onProgress: ({ framesDone, frames }) =>
            progress({ share: framesDone / frames, text: `Frame ${framesDone} of ${frames}` }),
        });
      const onScenario = (loaded: LoadedScenario): Promise<StudyResult> =>
        run(
          { ...options, scenario: loaded.scenario.name || basename(loaded.file, extname(loaded.file)) },
          loaded,
        );
      if (study === 'scenario' && !scenario)
        throw new InputError('this study needs one', { key: 'scenario' });
      const result = await (study === 'scenario' && scenario
        ? withScenario(files, scenario, onScenario)
        : run(options));
      results.set(study, result);
      return result;
    },
    'estimate.export': ({ study }) => {
      const result = results.get(study);
      if (!result) throw new InputError('the bench no longer has this result; run the study again');
      return files.offer(`estimate-${study}.csv`, studyCsv(result));
    },
  };
}
