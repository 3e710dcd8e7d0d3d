// What a run reports, live and in its record.
import { z } from 'zod';

export const EVENT_SEVERITIES = {
  started: 'info',
  paused: 'info',
  resumed: 'info',
  seek: 'info',
  bypass: 'info',
  stopped: 'info',
  finished: 'info',
  duplicate: 'info',
  reordered: 'info',
  resent: 'info',
  'peer-back': 'info',
  unmuted: 'info',
  'modem-back': 'info',
  'feed-vehicles': 'info',
  'feed-resumed': 'info',
  'feed-paused': 'warning',
  'feed-silent': 'warning',
  'feed-restart': 'warning',
  'feed-clock': 'warning',
  'feed-teleport': 'warning',
  'feed-unbound': 'warning',
  'feed-input': 'warning',
  'feed-overrun': 'error',
  reconnected: 'info',
  outage: 'warning',
  restart: 'warning',
  foreign: 'warning',
  modem: 'warning',
  'modem-silent': 'warning',
  'wall-clock': 'warning',
  'loss-unknown': 'warning',
  corrected: 'warning',
  input: 'warning',
  late: 'warning',
  rejected: 'warning',
  'out-of-window': 'warning',
  'paths-omitted': 'warning',
  indoors: 'warning',
  clipped: 'warning',
  'below-resolution': 'warning',
  'peer-silent': 'warning',
  overflow: 'error',
  underflow: 'error',
  unlocked: 'error',
  lost: 'error',
  muted: 'error',
  failed: 'error',
} as const;

export type EventType = keyof typeof EVENT_SEVERITIES;

/** `type` is any text here, so that a record from a later release still opens. */
export const eventSchema = z.object({
  type: z.string(),
  severity: z.enum(['info', 'warning', 'error']),
  /** On the radio's sample clock, from the run's start. */
  elapsedS: z.number(),
  /** On the scenario's clock, which a seek moves. */
  timeS: z.number(),
  link: z.string().optional(),
  count: z.number().optional(),
  message: z.string(),
});
export type RunEvent = z.output<typeof eventSchema>;
export type Moment = Pick<RunEvent, 'elapsedS' | 'timeS'>;

export function makeEvent(
  type: EventType,
  { elapsedS, timeS }: Moment,
  message: string,
  details: Pick<RunEvent, 'link' | 'count'> = {},
): RunEvent {
  return { type, severity: EVENT_SEVERITIES[type], elapsedS, timeS, ...details, message };
}

/** Summed over the links. */
const streamCountsSchema = z.object({
  lateRegions: z.number(),
  lostRegions: z.number(),
  resentRegions: z.number(),
  duplicateDatagrams: z.number(),
  reorderedDatagrams: z.number(),
  rejectedDatagrams: z.number(),
});
export type StreamCounts = z.output<typeof streamCountsSchema>;

export const channelTotalsSchema = streamCountsSchema.extend({
  regions: z.number(),
  emulatedS: z.number(),
  maxActivePaths: z.number(),
  maxDroppedPowerShare: z.number(),
  meanDroppedPowerShare: z.number(),
  /** How long after its turn a frame left, which uses up the lead. Null without pacing. */
  sendDelayMs: z.object({ median: z.number(), p99: z.number(), max: z.number() }).nullable(),
});
export type ChannelTotals = z.output<typeof channelTotalsSchema>;

const receptionSchema = z.object({
  framesSent: z.number(),
  framesReceived: z.number(),
  per: z.number().nullable(),
  /** The frames carry no numbers, so only those received are counted, and `per` is null. */
  lossUnknown: z.boolean().optional(),
  /** The mean of the received frames' dB values. */
  meanRssiDbm: z.number().nullable(),
});
export type Reception = z.output<typeof receptionSchema>;

export const frameTotalsSchema = receptionSchema.extend({
  links: z.array(receptionSchema.extend({ link: z.string() })),
});
export type FrameTotals = z.output<typeof frameTotalsSchema>;

export const summarySchema = z.object({ ...channelTotalsSchema.shape, ...frameTotalsSchema.shape });
export type RunSummary = z.output<typeof summarySchema>;

/** At a USRP's connector: the strongest of about the last second. Clipping stays marked until the run ends. */
export interface Level {
  setDbm: number | null;
  measuredDbm: number | null;
  clipped: boolean;
}

export interface RadioLevels {
  input: Level;
  output: Level;
  overflows: number;
  underflows: number;
  /** Regions whose gain was below what the output converter represents. */
  fadedRegions: number;
}

/** The emulator's state as the radio plays it, about twenty times a second. */
export interface Health extends Moment, StreamCounts {
  activePaths: number;
  droppedPowerShare: number;
  /** The working time of a thread that computes paths, over the time emulated. Above 1 it cannot keep up. */
  load: number;
  /** How far the newest frame is ahead of the clock. Null without pacing. */
  leadMs: number | null;
  bypass: boolean;
  /** With a USRP. */
  levels?: RadioLevels;
}

export const labelSchema = z.object({
  name: z.string().max(200),
  operator: z.string().max(200),
  notes: z.string().max(10_000),
});
export type RunLabel = z.output<typeof labelSchema>;

export const endingSchema = z.enum(['finished', 'stopped', 'failed']);
export type Ending = z.output<typeof endingSchema>;
