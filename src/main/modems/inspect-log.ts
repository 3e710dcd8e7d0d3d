import { InputError } from '../../core/input-error.ts';
import { decodeLog } from '../../formats/modems/log.ts';
import { recogniseText } from '../../formats/recognise.ts';
import { decodeText } from '../../formats/text/decode.ts';
import type { Facts } from '../importing/facts.ts';
import { logFacts } from './log-facts.ts';
import { accountLog } from './read-log.ts';

const HEAD_BYTES = 1 << 16;
/** Formats with words such as `power` or `rssi_dbm` in them, which are still not receiver logs. */
const NO_LOGS = /^(osm|sumo|geojson|frames|gpx|nmea|tap-table|path-list)/;

function isSomethingElse(bytes: Uint8Array, file: string): boolean {
  try {
    const { text } = decodeText(bytes.subarray(0, HEAD_BYTES), file);
    return /^\s*<[?!a-z]/i.test(text) || NO_LOGS.test(recogniseText(text, file));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Undefined unless the bytes are a receiver log. */
export function inspectLog(bytes: Uint8Array, file: string): ({ format: string } & Facts) | undefined {
  const log = isSomethingElse(bytes, file) ? undefined : decodeLog(bytes, file);
  return log && logFacts(accountLog(log, file));
}
