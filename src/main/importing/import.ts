import { basename } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import { MAX_SCENARIO_BYTES, parseScenario } from '../../formats/scenario/read.ts';
import { formatScenario } from '../../formats/scenario/write.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { type AssembledScene, assembleScene, type SceneFiles } from './assemble.ts';
import { type LinkChoice, type MadeScenario, makeScenario } from './ends.ts';

export interface ImportOptions extends SceneFiles, LinkChoice {
  out: string;
  force?: boolean;
}

export interface ImportResult {
  out: string;
  /** Taken from the map, as `inspect` counts them: those of the scenario, the roofs and the duplicates. */
  buildings: number;
  /** Buildings without walls at street level, which the scenario leaves out. */
  roofs: number;
  /** Buildings that the map holds twice, which the scenario holds once. */
  duplicates: number;
  trees: number;
  vehicles: number;
  startS: number;
  durationS: number;
  warnings: string[];
}

/** The file keeps the warnings, since whoever signs off a test may not be the one who imported it. */
function provenance({ files }: AssembledScene, warnings: string[]): string {
  const inputs = [files.map, files.traffic].filter((file) => file !== undefined);
  const lines = [`Imported from ${inputs.map((file) => basename(file)).join(' and ')}.`];
  return [
    ...lines,
    ...warnings.map((warning) => warning.replace(/^.+?(?=: )/, (file) => basename(file))),
  ].join('\n');
}

/** Nothing is written that would not load again. */
function checkLoadable(text: string, out: string): void {
  try {
    if (Buffer.byteLength(text) > MAX_SCENARIO_BYTES)
      throw new InputError('it is too large; crop the map or the trace');
    parseScenario(text, out);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const cause = [error.place.key, error.reason].filter(Boolean).join(': ');
    throw new InputError(`not written, because the scenario would not load: ${cause}`, { file: out });
  }
}

/** The text of the scenario, which is known to load. `out` names it in errors. */
export function importedText(
  assembled: AssembledScene,
  choice: LinkChoice & { name?: string },
  out: string,
): { text: string; made: MadeScenario; warnings: string[] } {
  const made = makeScenario(assembled, choice);
  const warnings = [...assembled.warnings, ...made.warnings];
  const { version, ...rest } = made.scenario;
  const named = { version, name: choice.name || undefined, ...rest };
  const text = formatScenario(named, provenance(assembled, warnings));
  checkLoadable(text, out);
  return { text, made, warnings };
}

/** Makes a scenario file from a map and a trace. */
export async function importScenario(options: ImportOptions): Promise<ImportResult> {
  const { out, force = false, map, traffic, net, routes } = options;
  checkOutputPath(out, force, [map, traffic, net, routes]);
  const assembled = await assembleScene(options);
  const { text, made, warnings } = importedText(assembled, options, out);
  await writeFileAtomically(out, text, { overwrite: force });

  const { scene, roofs, duplicates } = assembled;
  const { vehicles, startS, durationS } = made;
  const buildings = scene.buildings.length + roofs + duplicates;
  return {
    out,
    buildings,
    roofs,
    duplicates,
    trees: scene.trees.length,
    vehicles,
    startS,
    durationS,
    warnings,
  };
}
