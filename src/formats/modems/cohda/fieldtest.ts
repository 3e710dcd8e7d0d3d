// The receive log of Cohda's `fieldtest` program, .cw14rx: 19 columns.
import type { Mapping } from '../../../core/analysis/reception/mapping.ts';
import type { DecoderSink } from '../decoder.ts';
import { cellsOf, separatorIn } from '../text/columns.ts';
import type { LineReader } from '../text/lines.ts';
import type { Layout } from '../text/names.ts';
import { frameOf } from '../text/values.ts';

const COLUMNS = 19;
const LAYOUT: Layout = {
  columns: {
    time: 0,
    lat: 2,
    lon: 3,
    seq: 8,
    senderLat: 9,
    senderLon: 10,
    rssi: 13,
    noise: 14,
    rssi2: 15,
    noise2: 16,
    sender: 18,
  },
};
/** No receiver's noise is this low in dBm, and in half dBm all are lower. */
const HALF_DB_NOISE_BELOW = -140;

/** The unit of the levels is not published, so the noise columns decide it unless the mapping does. */
export function fieldtestReader(mapping: Mapping, sink: DecoderSink): LineReader {
  const layout = { ...LAYOUT };
  return (line) => {
    const cells = cellsOf(line, separatorIn(line));
    if (cells.findLastIndex(Boolean) !== COLUMNS - 1 || !/^([\da-f]{2}[:-]?){6}$/i.test(cells[18]))
      return undefined;
    const isHalfDb = [cells[14], cells[16]]
      .map((cell) => parseFloat(cell.replace(/^[−–]/, '-')))
      .some((noise) => noise < HALF_DB_NOISE_BELOW && noise > -256);
    if (isHalfDb && mapping.dbPerUnit === undefined)
      sink.note('the noise columns show that levels are in half dB');
    return frameOf(cells, layout, { dbPerUnit: isHalfDb ? 0.5 : 1, ...mapping });
  };
}
