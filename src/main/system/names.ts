// File names and paths that hold on Windows, macOS and Linux.
import path from 'node:path';

/** Windows takes these for devices, in any letter case and with any extension. */
export const isDeviceName = (name: string): boolean =>
  /^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i.test(name);

/** A name that is one file's on every system. */
export function safeFileName(name: string): string {
  const plain = name.replace(/[\p{C}<>:"/\\|?*]+/gu, '_').replace(/^[\s.]+|[\s.]+$/g, '');
  const short = [...plain].slice(-60).join('') || 'file';
  return isDeviceName(short) ? `_${short}` : short;
}

export const programName = (name: string, platform = process.platform): string =>
  platform === 'win32' ? `${name}.exe` : name;

/** By their spelling alone. Windows ignores letter case, and takes either slash. */
export const isSamePath = (a: string, b: string, paths = path): boolean => paths.relative(a, b) === '';

/** The path itself or the nearest folder above it that exists. Undefined on a drive that is not there. */
export function nearestExisting(
  start: string,
  exists: (path: string) => boolean,
  paths = path,
): string | undefined {
  if (exists(start)) return start;
  const above = paths.dirname(start);
  return above === start ? undefined : nearestExisting(above, exists, paths);
}
