import {
  appendFileSync,
  closeSync,
  createReadStream,
  createWriteStream,
  fdatasyncSync,
  openSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { ModemFrame } from '../../../core/analysis/reception/frame.ts';
import { type FrameRow, NO_PATH_GAIN_DB } from '../../../formats/run/frame-row.ts';
import { CsvLines, textCell } from '../../../formats/text/csv.ts';
import { writeFailure } from '../../runs/record-writer.ts';
import { SteadyDate } from '../../runs/steady-date.ts';
import { move } from '../../system/move.ts';
import { hostTimeS } from '../host-clock.ts';
import type { Piece } from '../intake.ts';

export const MODEM_FILES_VERSION = 1;
export const MODEM_FRAMES_FILE = 'modem-frames.csv';
const PIECES_FILE = 'modem-input.csv';
export const rawFileOf = (modemIndex: number): string => `modem-${modemIndex + 1}.raw`;

export type Fate = 'received' | 'lost' | 'outage' | 'foreign';

const POSE_COLUMNS = ['tx', 'rx'].flatMap((end) =>
  ['x_m', 'y_m', 'heading_deg', 'speed_mps'].map((name) => `${end}_${name}`),
);
const FRAME_COLUMNS = [
  ...[
    'time_s',
    'elapsed_s',
    'modem',
    'link',
    'sender',
    'seq',
    'fate',
    'rssi_dbm',
    'antenna1_dbm',
    'antenna2_dbm',
  ],
  ...[
    'noise_dbm',
    'rate_mbps',
    'modem_time_s',
    'channel_gain_db',
    'mean_gain_db',
    'distance_m',
    ...POSE_COLUMNS,
    'simulated',
  ],
];

const cell = (value: number | undefined, decimals: number): string =>
  Number.isFinite(value) ? (value as number).toFixed(decimals) : '';

/** What a run keeps of its modems beside frames.csv: every frame with its pose, and every byte. */
export class ModemFiles {
  private readonly files = new Map<
    string,
    { fd?: number; parts: Uint8Array[]; text: string; bytes: number }
  >();
  private readonly date = new SteadyDate();
  private frameRows = 0;

  constructor() {
    this.fileOf(MODEM_FRAMES_FILE).text = `${FRAME_COLUMNS.join(',')}\n`;
    this.fileOf(PIECES_FILE).text = 'unix_time_s,file,offset,bytes\n';
  }

  addPiece(modemIndex: number, { bytes, arrivalS }: Piece): void {
    const name = rawFileOf(modemIndex);
    const raw = this.fileOf(name);
    const unixS = this.date.nowMs / 1000 - (hostTimeS() - arrivalS);
    this.fileOf(PIECES_FILE).text += `${unixS.toFixed(3)},${name},${raw.bytes},${bytes.length}\n`;
    raw.parts.push(bytes);
    raw.bytes += bytes.length;
  }

  /** Returns the row's number, from 0. */
  addFrame(
    row: FrameRow,
    about: { modem: string; sender: string; fate: Fate; frame?: ModemFrame; poses: number[] },
  ): number {
    const { modem, sender, fate, frame, poses } = about;
    const gains = [row.channelGainDb, row.meanGainDb].map((db) => cell(Math.max(db, NO_PATH_GAIN_DB), 2));
    const cells = [
      ...[
        cell(row.timeS, 6),
        cell(row.elapsedS, 6),
        ...[modem, row.link, sender].map(textCell),
        cell(row.seq, 0),
        fate,
      ],
      ...[row.rssiDbm, frame?.antennasDbm?.[0], frame?.antennasDbm?.[1], frame?.noiseDbm].map((dbm) =>
        cell(dbm, 2),
      ),
      ...[cell(frame?.rateMbps, 1), cell(frame?.timeS, 6), ...gains, cell(row.distanceM, 3)],
      ...[...POSE_COLUMNS.map((_, i) => cell(poses[i], 3)), Number(row.simulated)],
    ];
    this.fileOf(MODEM_FRAMES_FILE).text += `${cells.join(',')}\n`;
    return this.frameRows++;
  }

  flush(folder: string): void {
    for (const [name, file] of this.files) {
      const bytes = file.text ? Buffer.from(file.text) : Buffer.concat(file.parts);
      [file.text, file.parts] = ['', []];
      try {
        if (bytes.length > 0) appendFileSync((file.fd ??= openSync(join(folder, name), 'ax')), bytes);
      } catch (error) {
        throw writeFailure(error, folder);
      }
    }
  }

  close(folder: string): void {
    const fds = (): number[] => [...this.files.values()].flatMap(({ fd }) => fd ?? []);
    try {
      this.flush(folder);
      fds().forEach((fd) => fdatasyncSync(fd));
    } finally {
      fds().forEach((fd) => closeSync(fd));
      this.files.clear();
    }
  }

  private fileOf(name: string): { parts: Uint8Array[]; text: string; bytes: number } {
    if (!this.files.has(name)) this.files.set(name, { parts: [], text: '', bytes: 0 });
    return this.files.get(name) as ReturnType<ModemFiles['fileOf']>;
  }
}

/** Rewrites a CSV file without some rows, numbered from 0 below the header. A kill leaves the old file. */
export async function strikeRows(file: string, rows: ReadonlySet<number>): Promise<void> {
  const lines = new CsvLines(file);
  let row = -1;
  async function* kept(pieces: AsyncIterable<string>): AsyncGenerator<string> {
    for await (const piece of pieces) {
      let text = '';
      lines.push(piece, (line) => (text += rows.has(row++) ? '' : `${line}\n`));
      yield text;
    }
  }
  const part = `${file}.part`;
  try {
    await pipeline(createReadStream(file, 'utf8'), kept, createWriteStream(part, { flush: true }));
    await move(part, file);
  } finally {
    await rm(part, { force: true });
  }
}
