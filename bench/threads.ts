// A scene too heavy for one core, on one thread and on two.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { crossingWith } from './paths-scene.ts';
import { fadebench, inScratchFolder, type RunResult } from './product.ts';
import { figure, type Section } from './section.ts';

const SCATTERERS_PER_M = 39;
/** The drive takes this many times as long, so that the blocks in hand at the start count for little. */
const SLOWER = 4;

export const threads: Section = {
  onRequest: true,
  measure: () =>
    inScratchFolder(async (folder) => {
      const scenario = crossingWith(SCATTERERS_PER_M);
      for (const point of scenario.scene.vehicles.flatMap(({ waypoints }) => waypoints)) point[0] *= SLOWER;
      // A lighter modem leaves the second core to the paths.
      scenario.links[0].modem.framesPerSecond = 10;
      await writeFile(join(folder, 'dense.json'), JSON.stringify(scenario));
      const run = (...flags: string[]): Promise<RunResult & { wallS: number }> =>
        fadebench<RunResult>(folder, ['run', 'dense.json', ...flags]);
      const startUpS = (await run('--fast', '--duration', '0.001')).wallS;
      const fast = [await run('--fast', '--threads', '1'), await run('--fast', '--threads', '2')];
      const paced = [await run('--threads', '1'), await run()];
      const speedup = (fast[0].wallS - startUpS) / (fast[1].wallS - startUpS);
      const figures = [
        figure(`${fast[0].maxActivePaths} paths unpaced: two threads over one`, speedup, '×'),
        ...paced.map(({ threads: count, lateRegions, regions }) =>
          figure(`  paced on ${count}: late regions`, (100 * lateRegions) / regions, ' %'),
        ),
      ];
      return { values: { startUpS, fast, paced }, figures };
    }),
};
