import { readGpx } from '../gpx/read.ts';
import { readNmea } from '../nmea/read.ts';
import { readTrackCsv } from './csv.ts';
import type { TrackFile } from './track.ts';

/** Each reader, under the name that `recogniseText` gives its format, followed by `then`. */
export function trackReaders<Result>(
  then: (tracks: TrackFile) => Result,
): Record<'gpx' | 'nmea' | 'track-csv', (text: string, file: string) => Result> {
  return {
    gpx: (text, file) => then(readGpx(text, file)),
    nmea: (text, file) => then(readNmea(text, file)),
    'track-csv': (text, file) => then(readTrackCsv(text, file)),
  };
}
