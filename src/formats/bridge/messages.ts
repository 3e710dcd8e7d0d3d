// What the engine and hardware/uhd-bridge tell each other; see docs/stream-protocol.md.
import { z } from 'zod';

export const BRIDGE_VERSION = 1;

/** Before each block's float32 I,Q pairs: u32 magic ("FDBB"), u32 count, u64 first sample. */
export const BLOCK = { magic: 0x42424446, headerBytes: 16, countAt: 4, firstSampleAt: 8 } as const;

const numbers = <Name extends string>(...names: Name[]): Record<Name, z.ZodNumber> =>
  Object.fromEntries(names.map((name) => [name, z.number()])) as Record<Name, z.ZodNumber>;

export const deviceSchema = z.object({
  product: z.string(),
  serial: z.string(),
  rxBoard: z.string(),
  rxSerial: z.string(),
  txBoard: z.string(),
  txSerial: z.string(),
});
export type BridgeDevice = z.output<typeof deviceSchema>;

export const tunedSchema = z.object({
  ...numbers('rxRateHz', 'txRateHz', 'rxHz', 'txHz', 'rxLoHz', 'txLoHz'),
  ...numbers('rxGainDb', 'txGainDb', 'masterClockHz'),
  locked: z.boolean(),
});
export type Tuned = z.output<typeof tunedSchema>;

/** Totals since the stream began, but for the powers: the strongest since the last status, 1 at full scale. */
const statusSchema = z.object({
  type: z.literal('status'),
  ...numbers('receivedSamples', 'transmittedSamples', 'overflows', 'lostSamples'),
  ...numbers('underflows', 'latePackets', 'unlocks'),
  ...numbers('inputPower', 'inputClipped', 'outputPower', 'outputClipped'),
});
export type BridgeStatus = z.output<typeof statusSchema>;

const messageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('hello'), protocol: z.number(), uhd: z.string() }),
  z.looseObject({ type: z.literal('done') }),
  z.object({ type: z.enum(['refused', 'failed']), message: z.string() }),
  statusSchema,
]);
export type BridgeMessage = z.output<typeof messageSchema>;

export type CommandValues = Record<string, string | number>;

export function formatCommand(name: string, values: CommandValues): string {
  const fields = Object.entries(values).map(([key, value]) => `${key}=${value}`);
  if (fields.some((field) => /\p{Cc}/u.test(field)))
    throw new RangeError('a value holds a control character');
  return `${[name, ...fields].join('\t')}\n`;
}

/** Undefined for a line that is no message, such as one that a library prints while it loads. */
export function parseMessage(line: string): BridgeMessage | undefined {
  try {
    return messageSchema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}
