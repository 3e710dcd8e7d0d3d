// What the three threads of a run tell each other: control → channel → air → control.
import type { MessagePort } from 'node:worker_threads';
import type { Forecast } from '../../api/forecast.ts';
import type { ChannelTotals, Health, RunEvent } from '../../api/run.ts';
import type { FrameRow } from '../../formats/run/frame-row.ts';
import type { ClockMode } from '../../formats/stream/messages.ts';
import type { ChannelSample, ClockReading } from '../modems/run/channel-trace.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import type { SignalSetup } from '../radios/signal-path.ts';
import type { ProbedLink } from '../soak/stream-probe.ts';
import type { Allowance } from './forecast.ts';
import type { Plan } from './plan.ts';

export interface ChannelSetup {
  plan: Plan;
  session: number;
  clockMode: ClockMode;
  /** Whether the radio is in another process or on another machine. */
  isRemote: boolean;
  /** Whether only the radio's status tells what has been played. */
  holdsBatches: boolean;
  allowance: Allowance;
  toAir: MessagePort;
}

/** The channel thread's answer to `connect`. An unpaced run needs no forecast. */
export interface Connected {
  forecast: Forecast | undefined;
  threads: number;
}

export interface AirSetup {
  /** Without its scene. */
  plan: Plan;
  session: number;
  signal: SignalSetup;
  clockMode: ClockMode;
  fromChannel: MessagePort;
}

export type ChannelCommand =
  | { type: 'connect'; endpoint: Endpoint }
  | { type: 'play' | 'pause' | 'stop' | 'close' }
  | { type: 'seek'; timeS: number }
  | { type: 'bypass'; on: boolean };

/** A modem frame to send, with what the channel truly is while it is on the air. */
export interface Burst {
  linkIndex: number;
  startSample: number;
  listenStart: number;
  listenSamples: number;
  row: FrameRow;
}

/** All that belongs to the regions sent since the last batch. */
export interface Batch {
  bursts: Burst[];
  /** No later burst listens before this sample. */
  doneBeforeSample: number;
  events: RunEvent[];
  health?: Health;
  /** Only where the plan traces the channel. */
  trace?: ChannelSample[];
  clock?: ClockReading;
  /** In the last batch of a run. */
  totals?: ChannelTotals;
}

/** A batch once the radio has played it. */
export type Report = Pick<Batch, 'events' | 'health' | 'totals' | 'trace' | 'clock'> & {
  rows: FrameRow[];
  /** In a soak's last report. */
  probed?: ProbedLink[];
  /** From a USRP: the strongest power gain since the last report, and all regions too weak to represent. */
  gains?: { strongest: number; fadedRegions: number };
};
