// Where the programs in hardware/ are compiled. Their makefiles write to ../../out.
import { accessSync, constants, existsSync } from 'node:fs';
import { join } from 'node:path';
import { homeFolder } from '../files/home.ts';
import { packagePath, productVersion } from '../files/package-root.ts';
import { nearestExisting } from './names.ts';

/** Whether a folder can be written, or made. */
export function isWritable(folder: string): boolean {
  const nearest = nearestExisting(folder, existsSync);
  try {
    // The dot makes a file fail.
    if (nearest !== undefined) accessSync(`${nearest}/.`, constants.W_OK);
    return nearest !== undefined;
  } catch {
    return false;
  }
}

/** Holds a copy of hardware/ where the package is read-only. */
export const ownBuildRoot = (): string => join(homeFolder(), 'native', productVersion());

/** The folder that has hardware/ and out/: the package's, unless it is read-only. */
export const buildRoot = (): string => (isWritable(packagePath('out')) ? packagePath() : ownBuildRoot());
