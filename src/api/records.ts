// A run is viewed through its record, whether it is live or long over.
import { z } from 'zod';
import type { Export } from './app.ts';
import { takes } from './define.ts';
import { labelSchema, type Reception, type RunEvent, type RunLabel, type RunSummary } from './run.ts';
import type { Point, Scene } from './scenario-ref.ts';

export const MAX_OVERLAID_RUNS = 8;
export const MAX_BINS = 4000;
export const MAX_SPECTRA_ROWS = 16;
export const DELAY_BINS = 64;
export const DOPPLER_BINS = 65;
/** PER against time is over at least this many frames. */
export const PER_WINDOW_FRAMES = 100;

export interface RecordEntry extends RunLabel {
  /** The folder's name. */
  id: string;
  state: 'running' | 'finished' | 'stopped' | 'failed' | 'interrupted' | 'unreadable';
  error: string | null;
  simulated: boolean;
  startedAt: string;
  scenario: string;
  seed: number;
  summary: Partial<RunSummary>;
}

export interface RecordDetails extends RecordEntry {
  folder: string;
  startS: number;
  durationS: number;
  /** The run time up to which it has been emulated. */
  endS: number;
  links: { id: string; txPowerDbm: number }[];
  /** About reading the record. */
  warnings: string[];
  /** What the run was warned of before it began. */
  inputWarnings: string[];
}

/** Times in a record's views are run time: the scenario's start plus the time elapsed, whatever was sought. */
export interface Series {
  /** Time or distance, as asked for. */
  x: number[];
  rssiDbm: (number | null)[];
  minRssiDbm: (number | null)[];
  maxRssiDbm: (number | null)[];
  /** The transmit power plus the paths' mean gain. */
  expectedDbm: (number | null)[];
  perPercent: (number | null)[];
}

export interface Statistics extends Reception {
  /** 95 %, by Wilson's method, which takes losses to be independent. */
  perInterval: [number, number] | null;
  minRssiDbm: number | null;
  medianRssiDbm: number | null;
  maxRssiDbm: number | null;
  /** The longest time without a received frame. */
  longestGapS: number | null;
  /** How many frames are merged in memory. Above 1, the median, the gap and the range's ends are approximate. */
  framesPerBucket: number;
}

/** The scene at one instant. */
export interface Snapshot {
  /** On the scenario's clock. */
  timeS: number;
  bypass: boolean;
  sight: string | null;
  distanceM: number | null;
  activePaths: number;
  ends: { tx: Point; rx: Point } | null;
  vehicles: { id: string; x: number; y: number; headingRad: number; lengthM: number; widthM: number }[];
  /** x, y of each, in one list. */
  scatterers: number[];
  /** Strongest first. */
  rays: { gainDb: number; turns: Point[]; delayNs: number; dopplerHz: number }[];
}

/** Path power in dB, in bins of excess delay and of Doppler shift. Null is no power. */
export interface Spectra {
  maxDelayNs: number;
  maxDopplerHz: number;
  rows: { delayDb: (number | null)[]; dopplerDb: (number | null)[] }[];
}

const run = z.string().min(1).max(255);
const link = z.int().min(0).default(0);
const range = { fromS: z.number().optional(), toS: z.number().optional() };

export const recordCommands = {
  'records.list': takes(z.object({})).gives<RecordEntry[]>(),
  /** Reads the frames, with progress. The other commands do so too if they must. */
  'records.open': takes(z.object({ run })).gives<RecordDetails>(),
  'records.label': takes(z.object({ run, label: labelSchema })).gives(),
  'records.series': takes(
    z.object({
      run,
      link,
      ...range,
      against: z.enum(['time', 'distance']),
      bins: z.int().min(1).max(MAX_BINS),
    }),
  ).gives<Series>(),
  'records.statistics': takes(z.object({ run, link, ...range })).gives<Statistics>(),
  /** The newest, at most 500. */
  'records.events': takes(z.object({ run, after: z.int().min(0) })).gives<{
    total: number;
    events: RunEvent[];
  }>(),
  'records.scene': takes(z.object({ run })).gives<Scene>(),
  'records.snapshot': takes(z.object({ run, link, atS: z.number() })).gives<Snapshot>(),
  'records.spectra': takes(
    z.object({ run, link, atS: z.array(z.number()).max(MAX_SPECTRA_ROWS) }),
  ).gives<Spectra>(),
  'records.exportCsv': takes(z.object({ run, ...range })).gives<Export>(),
  'records.exportReport': takes(
    z.object({ runs: z.array(run).min(1).max(MAX_OVERLAID_RUNS), ...range }),
  ).gives<Export>(),
};
