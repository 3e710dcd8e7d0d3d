// The virtual radio's sample port, which stands in for its antenna cables; see docs/stream-protocol.md.
import { readRecord, sizeOf, type Values, writeRecord } from './layout.ts';
import { bytesOf, viewOf } from '../bytes.ts';

export const SAMPLE_PORT_VERSION = 1;
export const MAX_EXCHANGE_SAMPLES = 1 << 23;
/** "FDBS" */
const MAGIC = 0x53424446;

const HEADER = {
  magic: 'u32',
  version: 'u8',
  code: 'u8',
  link: 'u16',
  session: 'u32',
  payloadBytes: 'u32',
  inputStart: 'u64',
  outputStart: 'u64',
  outputSamples: 'u64',
  seed: 'u64',
  noiseFigureDb: 'f64',
} as const;
const HEADER_BYTES = sizeOf(HEADER);

export const SAMPLE_CODES = { exchange: 1, release: 2, done: 3, failed: 4 } as const;

export type SampleHeader = Omit<Values<typeof HEADER>, 'magic' | 'version' | 'payloadBytes'>;

export interface SampleMessage {
  header: SampleHeader;
  /** On a buffer of its own, so that it can be viewed as floats. */
  payload: Uint8Array;
}

export function encodeSampleMessage(header: Partial<SampleHeader>, payload?: ArrayBufferView): Uint8Array {
  const payloadBytes = payload?.byteLength ?? 0;
  const message = new Uint8Array(HEADER_BYTES + payloadBytes);
  writeRecord(
    HEADER,
    { ...header, magic: MAGIC, version: SAMPLE_PORT_VERSION, payloadBytes },
    viewOf(message),
  );
  if (payload) message.set(bytesOf(payload), HEADER_BYTES);
  return message;
}

function readHeader(bytes: Uint8Array): SampleMessage {
  const { magic, version, payloadBytes, ...header } = readRecord(HEADER, viewOf(bytes));
  if (magic !== MAGIC || version !== SAMPLE_PORT_VERSION) {
    throw new Error(`the peer does not speak version ${SAMPLE_PORT_VERSION} of the sample port`);
  }
  if (Math.max(payloadBytes / 8, header.outputSamples) > MAX_EXCHANGE_SAMPLES) {
    throw new Error(`an exchange has at most ${MAX_EXCHANGE_SAMPLES} samples`);
  }
  return { header, payload: new Uint8Array(payloadBytes) };
}

/** The messages in a byte stream that is cut anywhere. */
export async function* sampleMessages(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<SampleMessage> {
  const head = new Uint8Array(HEADER_BYTES);
  let message: SampleMessage | undefined;
  let filled = 0;
  for await (let chunk of chunks) {
    for (;;) {
      const target = message?.payload ?? head;
      const part = chunk.subarray(0, target.length - filled);
      target.set(part, filled);
      filled += part.length;
      chunk = chunk.subarray(part.length);
      if (filled < target.length) break;
      filled = 0;
      if (message) yield message;
      message = message ? undefined : readHeader(head);
    }
  }
}
