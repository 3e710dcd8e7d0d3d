// Files that a spreadsheet or a slip in typing has changed, where a silent misreading is near.
import { expect, test } from 'vitest';
import { decodeLog } from '../../src/formats/modems/log.ts';
import { readPathList } from '../../src/formats/path-list/read.ts';
import { readTrackCsv } from '../../src/formats/tracks/csv.ts';
import { SAMPLES } from '../modems/samples.ts';

test("a spreadsheet's day numbers give a warning in tracks and logs, and seconds of a day none", () => {
  for (const [later, warnings] of [
    [45730.41668, [expect.stringContaining("spreadsheet's days")]],
    [45730.5, []],
  ]) {
    expect(readTrackCsv(`time,x,y\n45730.41667,1,2\n${later},9,2`, 'f').warnings).toEqual(warnings);
    expect(decodeLog(Buffer.from(`time,rssi\n45730.41667,-70\n${later},-71`), 'f').warnings).toEqual(
      warnings,
    );
  }
});

test('a name pasted from a Western code page is the same sender', () => {
  const row = (seq, encoding) => Buffer.from(`Käfer,${seq},-70\n`, encoding);
  const bytes = Buffer.concat([Buffer.from('sender,seq,rssi\n'), row(1, 'latin1'), row(2), row(3), row(4)]);
  expect(decodeLog(bytes, 'f').frames.map(({ sender }) => sender)).toEqual(Array(4).fill('Käfer'));
});

test("Cohda's half dB are found behind a typographic minus", () => {
  const text = String(SAMPLES['cohda-fieldtest']).replaceAll('-', '−');
  expect(decodeLog(Buffer.from(text), 'f').frames.map(({ rssiDbm }) => rssiDbm)).toEqual([-71, -72, -73]);
});

test('path ids that differ only in case give a warning', () => {
  const text = 'time_s,path_id,delay_ns,gain_db\n0,Wall,9,-80\n1,Wall,9,-80\n2,wall,9,-80\n3,wall,9,-80';
  expect(readPathList(text, 'f', 5.9e9).warnings).toEqual(['f: "Wall" and "wall" are read as two paths']);
});
