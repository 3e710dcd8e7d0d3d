import { createReadStream, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { InputError } from '../../core/input-error.ts';
import { errorCode, explainFileError } from './file-error.ts';

function tooLarge(file: string, limitBytes: number, what: string): InputError {
  const limit = limitBytes >= 2 ** 20 ? `${Math.floor(limitBytes / 2 ** 20)} MB` : `${limitBytes} bytes`;
  return new InputError(`${what} larger than the limit of ${limit}`, { file });
}

async function readWithin(path: string, limitBytes: number): Promise<Buffer> {
  const status = await stat(path);
  if (status.isDirectory()) throw new InputError('this is a folder, not a file', { file: path });
  if (status.size > limitBytes) throw tooLarge(path, limitBytes, 'the file is');
  // A pipe has no size, so the limit is also kept while reading.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limitBytes) throw tooLarge(path, limitBytes, 'the file is');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function unpack(packed: Buffer, path: string, limitBytes: number): Promise<Buffer> {
  try {
    return await promisify(gunzip)(packed, { maxOutputLength: limitBytes });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE')
      throw tooLarge(path, limitBytes, 'unpacked, the file is');
    throw new InputError('the gzip data is damaged or cut short', { file: path });
  }
}

/** The bytes of a file that the user named, unpacked if it is gzip. */
export async function readUserFile(path: string, limitBytes: number): Promise<Uint8Array> {
  const bytes = await readWithin(path, limitBytes).catch((error: unknown) => {
    throw explainFileError(error, path);
  });
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? unpack(bytes, path, limitBytes) : bytes;
}

export function kindOfPath(path: string): 'file' | 'folder' | 'nothing' {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return 'nothing';
  }
}
