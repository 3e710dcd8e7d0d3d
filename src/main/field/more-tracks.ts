import { basename, extname } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import { quote } from '../../formats/text/wording.ts';
import type { Trace } from '../../formats/trace.ts';
import { loadTrace } from '../importing/sources.ts';

/** The trace with the vehicles of further recordings. A file's only vehicle takes the file's name. */
export async function withMoreTracks(trace: Trace, files: readonly string[] = []): Promise<Trace> {
  const all = { ...trace, tracks: [...trace.tracks], warnings: [...trace.warnings] };
  for (const file of files) {
    const { recorded, geographic, tracks, warnings } = await loadTrace(file);
    if (!recorded || !trace.recorded || geographic !== trace.geographic) {
      const reason = 'only GPX, NMEA and CSV tracks can be joined, all in degrees or all in metres';
      throw new InputError(reason, { file, key: '--track' });
    }
    for (const track of tracks) {
      const id = tracks.length === 1 ? basename(file, extname(file)) : track.id;
      if (all.tracks.some((other) => other.id === id))
        throw new InputError(`there already is a vehicle ${quote(id)}`, { file, key: '--track' });
      all.tracks.push({ ...track, id });
    }
    all.warnings.push(...warnings);
  }
  return all;
}
