import { readdirSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import { linkIndexOf } from '../../core/scenario/check.ts';
import { ScenarioProblem } from '../../core/scenario/problem.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { locateProblem, MAX_SCENARIO_BYTES, parseScenario } from '../../formats/scenario/read.ts';
import { decodeText, encodingWarnings } from '../../formats/text/decode.ts';
import { closestWord, listOf, quote } from '../../formats/text/wording.ts';
import { packagePath } from './package-root.ts';
import { kindOfPath, readUserFile } from './read.ts';

export interface LoadedScenario {
  scenario: Scenario;
  file: string;
  text: string;
  warnings: string[];
}

const bundledPath = (...parts: string[]): string => packagePath('resources', 'scenarios', ...parts);

export function bundledScenarioNames(): string[] {
  const files = kindOfPath(bundledPath()) === 'folder' ? readdirSync(bundledPath()) : [];
  return files
    .filter((file) => extname(file) === '.yaml')
    .map((file) => basename(file, '.yaml'))
    .sort();
}

function findScenario(fileOrName: string): string {
  const kind = kindOfPath(fileOrName);
  if (kind === 'file') return fileOrName;
  const names = bundledScenarioNames();
  if (names.includes(fileOrName)) return bundledPath(`${fileOrName}.yaml`);
  if (kind === 'folder') return fileOrName;
  const close = closestWord(basename(fileOrName, extname(fileOrName)), names);
  const hint = close ? `; did you mean ${close}?` : '.';
  throw new InputError(`no such file or bundled scenario${hint} The bundled ones are ${names.join(', ')}`, {
    file: fileOrName,
  });
}

/** Loads a scenario file or, if there is no such file, the bundled scenario of that name. */
export async function loadScenario(fileOrName: string): Promise<LoadedScenario> {
  const file = findScenario(fileOrName);
  const decoded = decodeText(await readUserFile(file, MAX_SCENARIO_BYTES), file);
  const { text } = decoded;
  return { scenario: parseScenario(text, file), file, text, warnings: encodingWarnings(decoded, file) };
}

/** What to throw for an error of work on a scenario: a ScenarioProblem gets its place in the file, and `note`. */
export function located({ text, file }: LoadedScenario, error: unknown, note = ''): unknown {
  if (!(error instanceof ScenarioProblem)) return error;
  return locateProblem(text, file, { path: error.path, message: error.message + note });
}

/** The place of the link that `--link` names; without a name, the first. */
export const findLink = ({ scenario, file }: LoadedScenario, name: string | undefined): number =>
  linkIndexOf(scenario, name, (names) => {
    const cause = `there is no link ${quote(name ?? '')} (links: ${listOf(names.map(quote))})`;
    return new InputError(cause, { file, key: '--link' });
  });
