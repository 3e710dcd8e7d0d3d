import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { formatFrameRow, FRAMES_HEADER } from '../../formats/run/frame-row.ts';
import { FramesCsvReader } from '../../formats/run/frames-csv.ts';
import { RECORD_FILES } from '../runs/folder.ts';
import { lacksFrames } from '../runs/record-reader.ts';
import type { TimeRange } from './frame-store.ts';
import type { OpenRecord } from './open-record.ts';

/** The rows of a range of run time, from the file and so never merged. */
export async function* framesInRange(
  record: OpenRecord,
  { fromS = -Infinity, toS = Infinity }: TimeRange,
  signal: AbortSignal,
): AsyncGenerator<string> {
  const file = join(record.folder, RECORD_FILES.frames);
  let text = FRAMES_HEADER;
  if (lacksFrames(record.manifest, record.folder)) return yield text;
  const reader = new FramesCsvReader(file, (row) => {
    const atS = record.runTimeOf(row);
    if (atS >= fromS && atS <= toS) text += formatFrameRow(row);
  });
  for await (const piece of createReadStream(file, { encoding: 'utf8', signal }) as AsyncIterable<string>) {
    reader.push(piece);
    yield text;
    text = '';
  }
  reader.end();
  yield text;
}
