import { textCell } from '../text/csv.ts';

/** One sent frame. A number that is not known is NaN. */
export interface FrameRow {
  timeS: number;
  link: string;
  seq: number;
  received: boolean;
  rssiDbm: number;
  channelGainDb: number;
  distanceM: number;
  snrDb: number;
  meanGainDb: number;
  sight: string;
  activePaths: number;
  elapsedS: number;
  bypass: boolean;
  simulated: boolean;
}

/** In the order of the file. */
export const FRAME_COLUMNS = {
  timeS: 'time_s',
  link: 'link',
  seq: 'seq',
  received: 'received',
  rssiDbm: 'rssi_dbm',
  channelGainDb: 'channel_gain_db',
  distanceM: 'distance_m',
  snrDb: 'snr_db',
  meanGainDb: 'mean_gain_db',
  sight: 'sight',
  activePaths: 'active_paths',
  elapsedS: 'elapsed_s',
  bypass: 'bypass',
  simulated: 'simulated',
} as const satisfies Record<keyof FrameRow, string>;

export const FRAMES_HEADER = `${Object.values(FRAME_COLUMNS).join(',')}\n`;

/** Written where there is no path at all, so that the column stays a number. */
export const NO_PATH_GAIN_DB = -300;

export function emptyRow(): FrameRow {
  return {
    ...{ timeS: NaN, link: '', seq: NaN, received: false, rssiDbm: NaN, channelGainDb: NaN, distanceM: NaN },
    ...{
      snrDb: NaN,
      meanGainDb: NaN,
      sight: '',
      activePaths: NaN,
      elapsedS: NaN,
      bypass: false,
      simulated: true,
    },
  };
}

const fixed = (value: number, decimals: number): string =>
  Number.isFinite(value) ? value.toFixed(decimals) : '';
const gain = (db: number): string => fixed(Math.max(db, NO_PATH_GAIN_DB), 2);

export function formatFrameRow(row: FrameRow): string {
  const cells = [
    ...[
      fixed(row.timeS, 6),
      textCell(row.link),
      fixed(row.seq, 0),
      Number(row.received),
      fixed(row.rssiDbm, 2),
    ],
    ...[gain(row.channelGainDb), fixed(row.distanceM, 3), fixed(row.snrDb, 1), gain(row.meanGainDb)],
    ...[textCell(row.sight), fixed(row.activePaths, 0), fixed(row.elapsedS, 6)],
    ...[Number(row.bypass), Number(row.simulated)],
  ];
  return `${cells.join(',')}\n`;
}
