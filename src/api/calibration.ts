import { z } from 'zod';
import {
  type Correction,
  type Corrections,
  type Line,
  LINES,
  type OperatingPoint,
  type PerLine,
} from '../core/calibration/corrections.ts';
import type { LinePlan, Reading } from '../core/calibration/line-plan.ts';
import type { TableRow } from '../core/calibration/table.ts';
import { type Export, fileIdSchema } from './app.ts';
import { takes } from './define.ts';

export { GOAL_DBC, LINES, linesOf, MAX_CORRECTION, NO_CORRECTIONS } from '../core/calibration/corrections.ts';
export type { Correction, Corrections, Line, LinePlan, PerLine, Reading };

export const carrierSchema = z.number().min(10e6).max(100e9);
export const ifSchema = z.number().min(-100e6).max(100e6);
export const gainSchema = z.number().min(-20).max(90);
const seed = z.int().min(0);
const serial = z.string().min(1).max(100);
const part = z.number().min(-1).max(1);
const level = z.number().min(-200).max(60);
const mode = z.enum(['tone', 'feed-through']);

export const radioChoiceSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('virtual'), seed }),
  z.object({ kind: z.literal('uhd'), args: z.string().min(1).max(500) }),
]);
export type RadioChoice = z.output<typeof radioChoiceSchema>;

export const meterChoiceSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('receiver'), route: z.enum(['internal', 'ports']) }),
  z.object({ kind: z.literal('scpi'), address: z.string().min(1).max(300) }),
  z.object({ kind: z.literal('typed') }),
]);
export type MeterChoice = z.output<typeof meterChoiceSchema>;

export const calibrationSetupSchema = z.object({
  radio: radioChoiceSchema,
  meter: meterChoiceSchema,
  carrierHz: carrierSchema,
  /** The LOs are this far above the carrier. */
  ifHz: ifSchema,
  txGainDb: gainSchema,
  rxGainDb: gainSchema,
});
export type CalibrationSetup = z.output<typeof calibrationSetupSchema>;

export const MAX_SWEEP_POINTS = 1000;
export const sweepSchema = z.object({
  fromHz: carrierSchema,
  toHz: carrierSchema,
  stepHz: z.number().min(1e4),
});
export type Sweep = z.output<typeof sweepSchema>;

/** Whether runs on the virtual radio pass through its impaired front end. */
export const frontEndSchema = z.object({ enabled: z.boolean(), seed, ifHz: ifSchema });
export type FrontEndSetting = z.output<typeof frontEndSchema>;

export type UsrpDefaults = { args: string } & Pick<CalibrationSetup, 'ifHz' | 'txGainDb' | 'rxGainDb'>;

export interface Device {
  serial: string;
  name: string;
  simulated: boolean;
}

/** A radio that is open for calibration. */
export interface CalibrationView {
  setup: CalibrationSetup;
  device: Device;
  meter: string;
  point: OperatingPoint;
  plan: LinePlan;
  corrections: Corrections;
  /** Null until the present corrections have been read. */
  reading: Reading | null;
  /** In dBc, for each setting that was read in this mode. */
  trace: PerLine<number>[];
  before: PerLine<number>;
  best: PerLine<{ at: Correction; dbc: number }>;
  suggestion: PerLine<Correction> | null;
  canUndo: boolean;
  unsaved: boolean;
  automatic: boolean;
  /** The revision of the profile that is applied. */
  revision: number | null;
  warnings: string[];
}

export type ProfileEntry = { serial: string } & (
  | { problem: string }
  | (Device & { revision: number; ageDays: number; old: boolean; tables: Record<Line, TableRow[]> })
);

export interface PointResult {
  carrierHz: number;
  readings: number;
  before: PerLine<number>;
  after: PerLine<number>;
}

export const calibrationCommands = {
  'calibration.open': takes(calibrationSetupSchema).gives<CalibrationView>(),
  'calibration.close': takes(z.object({})).gives(),
  'calibration.view': takes(z.object({})).gives<CalibrationView | null>(),
  /** Measures anew where the meter can, and keeps the transmitter on. */
  'calibration.read': takes(z.object({})).gives<CalibrationView | null>(),
  'calibration.mode': takes(z.object({ mode })).gives<CalibrationView>(),
  /** `continued` joins this change to the one before, as one step to undo. */
  'calibration.adjust': takes(
    z.object({
      corrections: z.partialRecord(z.enum(LINES), z.object({ re: part, im: part })),
      continued: z.boolean().default(false),
    }),
  ).gives<CalibrationView>(),
  'calibration.undo': takes(z.object({})).gives<CalibrationView>(),
  /** Levels in dBm from an instrument on the desk. */
  'calibration.enter': takes(
    z.object({ tone: level, lines: z.partialRecord(z.enum(LINES), level) }),
  ).gives<CalibrationView>(),
  'calibration.automatic': takes(z.object({})).gives<PointResult>(),
  /** Saves each frequency as it is done. */
  'calibration.sweep': takes(sweepSchema).gives<PointResult[]>(),
  'calibration.save': takes(z.object({})).gives<CalibrationView>(),
  'calibration.profiles': takes(z.object({})).gives<ProfileEntry[]>(),
  'calibration.remove': takes(z.object({ serial })).gives(),
  'calibration.importUhd': takes(z.object({ file: fileIdSchema })).gives<{ serial: string; rows: number }>(),
  'calibration.exportUhd': takes(
    z.object({ serial, line: z.enum(['txDc', 'txIq', 'rxIq']) }),
  ).gives<Export>(),
  'calibration.settings': takes(z.object({})).gives<{
    frontEnd: FrontEndSetting;
    /** As last opened. */
    setup: CalibrationSetup;
    /** How a run sets each kind of radio. */
    defaults: { virtual: Omit<UsrpDefaults, 'args'>; uhd: UsrpDefaults };
  }>(),
  'calibration.setFrontEnd': takes(frontEndSchema).gives(),
};
