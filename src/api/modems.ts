import { z } from 'zod';
import { mappingSchema, type ModemFormat, modemFormatSchema } from '../core/analysis/reception/mapping.ts';
import { DEFAULT_WINDOW_FRAMES } from '../core/analysis/reception/per-window.ts';
import type { SenderTotals } from '../core/analysis/reception/sender-account.ts';
import { takes } from './define.ts';

export {
  LOG_FIELDS,
  type LogField,
  type Mapping,
  MODEM_FORMATS,
} from '../core/analysis/reception/mapping.ts';
export type { ModemFormat, SenderTotals };

export const MAX_MODEMS = 16;
export const BAUD_RATES = [
  9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600, 2_000_000, 3_000_000,
];
export const SPOKEN_FORMATS = ['pcap', 'esp32', 'json-lines'] as const;
export type SpokenFormat = (typeof SPOKEN_FORMATS)[number];

const text = z.string().trim().min(1, 'must not be empty').max(2000);
const port = z.int().min(1).max(65_535);
const name = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,39}$/u, 'must be 1 to 40 letters, digits, spaces, dots or dashes');
const consoleLines = z.array(z.string().max(2000)).max(50).default([]);

export const transportSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('serial'),
    path: text,
    baudRate: z.int().min(50).max(20e6).default(115_200),
  }),
  /** Listens. */
  z.strictObject({ kind: z.literal('udp'), host: text.default('127.0.0.1'), port }),
  /** Connects. */
  z.strictObject({ kind: z.literal('tcp'), host: text, port }),
  z.strictObject({ kind: z.literal('file'), path: text }),
  z.strictObject({ kind: z.literal('command'), command: text }),
  z.strictObject({ kind: z.literal('software'), speaks: z.enum(SPOKEN_FORMATS).default('pcap') }),
]);
export type Transport = z.output<typeof transportSchema>;

export const modemSchema = z.strictObject({
  name,
  transport: transportSchema,
  /** Whether runs from the app use it. */
  inRuns: z.boolean().default(true),
  /** A sender only gets its console commands. */
  role: z.enum(['receiver', 'sender']).default('receiver'),
  /** Default: known by the content. */
  format: modemFormatSchema.optional(),
  mapping: mappingSchema.default({}),
  /** The sender under test. Default: the one heard most at first. */
  sender: z.string().max(100).optional(),
  /** Default: the scenario's, in a run. */
  framesPerSecond: z.number().min(0.01).max(20_000).optional(),
  windowFrames: z.int().min(1).max(100_000).default(DEFAULT_WINDOW_FRAMES),
  /** The scenario's link. Default: the first that has no receiver yet. */
  link: z.string().max(200).optional(),
  startCommands: consoleLines,
  stopCommands: consoleLines,
});
export type ModemSetup = z.output<typeof modemSchema>;

export const ADDRESS_FORMS =
  'serial:PORT[@BAUD], udp://[HOST]:PORT, tcp://HOST:PORT, file:PATH, command:TEXT or software[:FORMAT]';

export function describeTransport(transport: Transport): string {
  if (transport.kind === 'serial') return `serial:${transport.path}@${transport.baudRate}`;
  if (transport.kind === 'file') return `file:${transport.path}`;
  if (transport.kind === 'command') return `command:${transport.command}`;
  if (transport.kind === 'software') return `software:${transport.speaks}`;
  return `${transport.kind}://${transport.host.includes(':') ? `[${transport.host}]` : transport.host}:${transport.port}`;
}

/** `waiting`: connected again, and no frame has come since. It is an outage, as `outage` is. */
export type ModemState = 'off' | 'listening' | 'outage' | 'waiting';

/** Null is a value that the frame does not have. */
export interface ShownFrame {
  number: number;
  outcome: string;
  timeS: number | null;
  sender: string;
  seq: number | null;
  rssiDbm: number | null;
  noiseDbm: number | null;
}

export interface ModemStatus {
  state: ModemState;
  /** Why it is in an outage. */
  cause: string | null;
  format: ModemFormat | null;
  simulated: boolean;
  bytes: number;
  skippedBytes: number;
  failedChecksums: number;
  outages: number;
  hints: string[];
  /** The sender under test, once it is known. It is the first of `senders`. */
  followed: string | null;
  framesPerSecond: number | null;
  senders: SenderTotals[];
}

export interface ModemView extends ModemStatus {
  /** The newest input, as lines of text or of hexadecimal bytes. */
  raw: string[];
  frames: ShownFrame[];
}

export interface SerialPortEntry {
  path: string;
  description: string;
}

export interface ModemList {
  modems: { setup: ModemSetup; state: ModemState }[];
  /** Whether this page may set a command or a file's path. */
  mayRunCommands: boolean;
  /** While a run has the modems, their set-up cannot change. */
  inRun: boolean;
}

export const modemCommands = {
  'modems.list': takes(z.object({})).gives<ModemList>(),
  'modems.ports': takes(z.object({})).gives<SerialPortEntry[]>(),
  /** A connected modem's last input is decoded anew, which is the preview of a mapping. */
  'modems.save': takes(z.object({ setup: modemSchema, replaces: name.optional() })).gives(),
  'modems.remove': takes(z.object({ name })).gives(),
  'modems.connect': takes(z.object({ name })).gives(),
  'modems.disconnect': takes(z.object({ name })).gives(),
  'modems.view': takes(z.object({ name })).gives<ModemView | null>(),
  'modems.console': takes(z.object({ name, send: z.enum(['start', 'stop']) })).gives(),
};
