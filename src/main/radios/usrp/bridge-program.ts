// Where the bridge's program is, and how to make it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../files/package-root.ts';
import { programName } from '../../system/names.ts';
import { buildRoot, ownBuildRoot } from '../../system/native-builds.ts';
import { commandLine } from '../../system/shell.ts';

export function bridgePath(platform = process.platform): string {
  const under = (root: string): string =>
    join(root, 'out', 'uhd-bridge', programName('fadebench-uhd-bridge', platform));
  const places = [buildRoot(), packagePath(), ownBuildRoot()].map(under);
  return process.env.FADEBENCH_UHD_BRIDGE || (places.find(existsSync) ?? places[0]);
}

/** Its last command is `make`, so more of make's arguments may follow. */
export function buildCommand(platform = process.platform): string {
  const root = buildRoot();
  const copying = [
    ['mkdir', '-p', root],
    ['cp', '-Rf', packagePath('hardware'), root],
  ];
  const commands = [
    ...(root === packagePath() ? [] : copying),
    ['make', '-C', join(root, 'hardware', 'uhd-bridge')],
  ];
  return commands.map((words) => commandLine(words, platform)).join(' && ');
}

/** The bridge's source uses Unix sockets. */
export const WINDOWS_ADVICE = 'it does not build on Windows, so run Fadebench on Linux for a USRP';

export const buildAdvice = (platform = process.platform): string =>
  platform === 'win32' ? WINDOWS_ADVICE : `build it with: ${buildCommand(platform)}`;
