import { readdirSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import { linkName } from '../../core/scenario/check.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { MAX_SCENARIO_BYTES, parseScenario } from '../../formats/scenario/read.ts';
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

/** A link's place in the list; without a name, the first. */
export function findLink({ scenario, file }: LoadedScenario, name: string | undefined): number {
  if (name === undefined) return 0;
  const names = scenario.links.map(linkName);
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError(`there is no link ${quote(name)} (links: ${listOf(names.map(quote))})`, {
    file,
    key: '--link',
  });
}
