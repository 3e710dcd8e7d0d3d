import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyRow, formatFrameRow, FRAMES_HEADER } from '../../src/formats/run/frame-row.ts';
import { FramesCsvReader } from '../../src/formats/run/frames-csv.ts';
import { python, testWith } from '../support/outside.ts';

const awkward = fc.string({ unit: fc.constantFrom(...`=+-@'",;|#\t\r\n a1ü`), minLength: 1 });
const rowOf = (link, seq) => ({ ...emptyRow(), link, seq, timeS: seq / 4, received: true, rssiDbm: -61.25 });
const fileOf = (ids) => FRAMES_HEADER + ids.map((id, seq) => formatFrameRow(rowOf(id, seq))).join('');

function read(...pieces) {
  const rows = [];
  const reader = new FramesCsvReader('frames.csv', (row) => rows.push({ ...row }));
  for (const piece of pieces) reader.push(piece);
  return { warnings: reader.end(), rows };
}

test('any link id comes back, wherever the text is split', () => {
  fc.assert(
    fc.property(fc.array(awkward), fc.nat(500), (ids, at) => {
      const text = fileOf(ids);
      expect(read(text.slice(0, at), text.slice(at))).toEqual({ rows: ids.map(rowOf), warnings: [] });
    }),
    { numRuns: 500 },
  );
});

const csv = python('csv');
testWith(csv)("Python's reader finds each id in one cell, and none as a formula", () => {
  const ids = ['=1+1', '@SUM(A1)', '-2', ...fc.sample(awkward, 300)];
  const script = `import csv, io
print(json.dumps([row['link'] for row in csv.DictReader(io.StringIO(input, newline=''), strict=True)]))`;
  const cells = csv.run(script, fileOf(ids));
  expect(cells).toHaveLength(ids.length);
  for (const [i, cell] of cells.entries()) {
    expect([ids[i], `'${ids[i]}`]).toContain(cell);
    expect(cell).not.toMatch(/^[=+\-@\t\r]/);
  }
});

test('a file cut anywhere gives its whole rows and no other', () => {
  const ids = ['a', 'two\nlines, "quoted"', 'c'];
  const text = fileOf(ids);
  for (let end = FRAMES_HEADER.length; end <= text.length; end++) {
    const whole = ids.filter((_, i) => fileOf(ids.slice(0, i + 1)).length - 1 <= end);
    expect(read(text.slice(0, end)).rows).toEqual(whole.map(rowOf));
  }
  expect(read(text.slice(0, -9)).warnings).toEqual(['frames.csv:5: the last row is cut short and left out']);
});

test("a spreadsheet's copy reads like the original", () => {
  const { rows } = read('Run 7\r\n\r\nSeq;Time_s;RSSI_dBm;Received\r\n0;0,25;-61,5;TRUE\r\n;;;\r\n1;0,5;;0');
  expect(rows).toMatchObject([
    { seq: 0, timeS: 0.25, rssiDbm: -61.5, received: true },
    { seq: 1, timeS: 0.5, rssiDbm: NaN, received: false },
  ]);
});

test('a bad cell is named by line and column', () => {
  expect(() => read('time_s,seq,received,rssi_dbm\n0,0,1,-60\n1,1,1,loud\n')).toThrow(
    /frames.csv:3.*rssi_dbm.*loud/,
  );
});

test("a comment is skipped, but not a row with a spreadsheet's error", () => {
  const header = 'time_s,seq,received,rssi_dbm\n';
  expect(read(header, '# checked, twice\n0,0,1,-60\n').rows).toHaveLength(1);
  expect(() => read(header, '#N/A,0,1,-60\n')).toThrow('"#N/A" is not a number');
});
