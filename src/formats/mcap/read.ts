import { McapStreamReader } from '@mcap/core';
import { decompress as unzstd } from 'fzstd';
import lz4 from 'lz4js';
import { InputError } from '../../core/input-error.ts';

const MAX_CHUNK_BYTES = 256 * 2 ** 20;
const SLICE_BYTES = 2 ** 20;

export interface McapMessage {
  topic: string;
  schema: string;
  encoding: string;
  data: Uint8Array;
}

function checked(size: bigint): number {
  if (size > MAX_CHUNK_BYTES) throw new RangeError('a chunk is larger than the limit of 256 MB');
  return Number(size);
}

const decompressHandlers = {
  zstd: (bytes: Uint8Array, size: bigint) => unzstd(bytes, new Uint8Array(checked(size))),
  lz4: (bytes: Uint8Array, size: bigint) => Uint8Array.from(lz4.decompress(bytes, checked(size))),
};

/** In the file's order. It needs no index, so a recording that was cut off still reads. */
export function* mcapMessages(
  bytes: Uint8Array,
  file: string,
  warn: (cause: string) => void,
): Generator<McapMessage> {
  const reader = new McapStreamReader({ decompressHandlers });
  const schemas = new Map<number, string>();
  const channels = new Map<number, Omit<McapMessage, 'data'>>();
  const next = (): ReturnType<typeof reader.nextRecord> => {
    try {
      return reader.nextRecord();
    } catch (error) {
      throw new InputError(`the MCAP data is damaged: ${(error as Error).message}`, { file });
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
