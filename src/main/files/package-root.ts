import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

function holdsOurManifest(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return false;
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { name?: string }).name === 'fadebench';
}

/** Searched for, because this code runs both from its source folder and from a bundle. */
function findRoot(): string {
  const start = dirname(fileURLToPath(import.meta.url));
  for (let folder = start; ; folder = dirname(folder)) {
    if (holdsOurManifest(folder)) return folder;
    if (folder === dirname(folder)) throw new Error(`Fadebench's package.json is not above ${start}`);
  }
}

/** Threads and other programs cannot open the packaged app's archive, so its files also lie beside it. */
export const outsideArchive = (folder: string): string => folder.replace(/(?<=[\\/]app\.asar)$/, '.unpacked');

/** The path of a file that ships with Fadebench. */
export function packagePath(...parts: string[]): string {
  return join((root ??= outsideArchive(findRoot())), ...parts);
}

export const productVersion = (): string =>
  (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
