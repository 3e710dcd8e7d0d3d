import type * as Zstd from '@foxglove/wasm-zstd';
import { McapStreamReader, Opcode } from '@mcap/core';
import { InputError } from '../../core/input-error.ts';
import { viewOf } from '../bytes.ts';
import { oneLine } from '../text/wording.ts';
import { unpackLz4 } from './lz4.ts';

const MAX_CHUNK_BYTES = 256 * 2 ** 20;
const MAX_UNPACKED_BYTES = 4096 * 2 ** 20;
const SLICE_BYTES = 2 ** 20;
const MAGIC_BYTES = 8;
/** u8 opcode, u64 length. */
const RECORD_HEADER_BYTES = 9;
const CHUNK_SIZE_AT = RECORD_HEADER_BYTES + 16;

export interface McapMessage {
  topic: string;
  schema: string;
  encoding: string;
  data: Uint8Array;
}

// The reference decoder, which stops at the stated size. One in JavaScript can be made to loop for hours.
// It loads its WebAssembly from beside itself, so its name is kept from bundlers.
const ZSTD_PACKAGE = '@foxglove/wasm-zstd';
const zstd: typeof Zstd = (await import(/* @vite-ignore */ ZSTD_PACKAGE)).default;
await zstd.isLoaded;

const decompressHandlers = {
  zstd: (bytes: Uint8Array, size: bigint) => zstd.decompress(bytes, Number(size)),
  lz4: (bytes: Uint8Array, size: bigint) => unpackLz4(bytes, Number(size)),
};

/** From the sizes that the chunks state, before any is unpacked. */
function refuseOversize(bytes: Uint8Array, file: string): void {
  const view = viewOf(bytes);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let total = 0;
  for (
    let at = MAGIC_BYTES;
    at + CHUNK_SIZE_AT + 8 <= bytes.length;
    at += RECORD_HEADER_BYTES + u64(at + 1)
  ) {
    if (bytes[at] !== Opcode.CHUNK) continue;
    const size = u64(at + CHUNK_SIZE_AT);
    total += size;
    const refuse = (what: string, limitBytes: number): InputError =>
      new InputError(`unpacked, ${what} is larger than the limit of ${limitBytes / 2 ** 20} MB`, {
        file,
        key: `byte ${at}`,
      });
    if (size > MAX_CHUNK_BYTES) throw refuse('a chunk', MAX_CHUNK_BYTES);
    if (total > MAX_UNPACKED_BYTES) throw refuse('the file', MAX_UNPACKED_BYTES);
  }
}

/** In the file's order. It needs no index, so a recording that was cut off still reads. */
export function* mcapMessages(
  bytes: Uint8Array,
  file: string,
  warn: (cause: string) => void,
): Generator<McapMessage> {
  refuseOversize(bytes, file);
  const reader = new McapStreamReader({ decompressHandlers });
  const schemas = new Map<number, string>();
  const channels = new Map<number, Omit<McapMessage, 'data'>>();
  const next = (): ReturnType<typeof reader.nextRecord> => {
    try {
      return reader.nextRecord();
    } catch (error) {
      throw new InputError(`the MCAP data is damaged: ${oneLine((error as Error).message)}`, { file });
    }
  };
  for (let at = 0; at < bytes.length && !reader.done(); at += SLICE_BYTES) {
    reader.append(bytes.subarray(at, at + SLICE_BYTES));
    for (let record; (record = next());) {
      if (record.type === 'Schema') schemas.set(record.id, record.name);
      else if (record.type === 'Channel') {
        const { id, topic, schemaId, messageEncoding: encoding } = record;
        channels.set(id, { topic, encoding, schema: schemas.get(schemaId) ?? '' });
      } else if (record.type === 'Message') {
        const channel = channels.get(record.channelId);
        if (channel) yield { ...channel, data: record.data };
      }
    }
  }
  if (!reader.done()) warn('the file is cut short; it is read up to there');
}
