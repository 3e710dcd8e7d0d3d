import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { InputError } from '../../core/input-error.ts';
import { explainFileError } from '../files/file-error.ts';

const SAMPLE_BYTES = 8;

const notWholePairs = (file: string, bytes: number): InputError =>
  new InputError(`${bytes} bytes are not a whole number of float32 I,Q pairs (8 bytes each)`, { file });

/** The index of the first NaN or infinity, or −1. */
export function firstNonFinite(values: Float32Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

/** Reads float32 I,Q pairs from a file or a pipe, and refuses what cannot be a signal. */
export class SampleReader {
  private bytesRead = 0;

  private constructor(
    private readonly file: string,
    private readonly handle: FileHandle,
    readonly status: Stats,
  ) {}

  static async open(file: string): Promise<SampleReader> {
    const handle = await open(file, 'r').catch((error: unknown) => {
      throw explainFileError(error, file);
    });
    try {
      const status = await handle.stat();
      if (status.isDirectory()) throw new InputError('this is a folder, not a file', { file });
      if (status.isFile() && status.size % SAMPLE_BYTES !== 0) throw notWholePairs(file, status.size);
      return new SampleReader(file, handle, status);
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** Undefined for a pipe. */
  get totalSamples(): number | undefined {
    return this.status.isFile() ? this.status.size / SAMPLE_BYTES : undefined;
  }

  /** Fills `pairs`, unless the input ends first. Returns the number of samples. */
  async read(pairs: Float32Array): Promise<number> {
    const bytes = new Uint8Array(pairs.buffer, pairs.byteOffset, pairs.byteLength);
    // A recording that is still growing is taken as it was when opened.
    const wanted = Math.min(bytes.length, (this.totalSamples ?? Infinity) * SAMPLE_BYTES - this.bytesRead);
    let filled = 0;
    while (filled < wanted) {
      const { bytesRead } = await this.handle.read(bytes, filled, wanted - filled, null);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    const firstSample = this.bytesRead / SAMPLE_BYTES;
    this.bytesRead += filled;
    if (filled % SAMPLE_BYTES !== 0) throw notWholePairs(this.file, this.bytesRead);

    const samples = filled / SAMPLE_BYTES;
    const bad = firstNonFinite(pairs.subarray(0, 2 * samples));
    if (bad >= 0) {
      const cause = `${bad % 2 ? 'Q' : 'I'} is ${pairs[bad]}; the input must be little-endian float32 I,Q pairs`;
      throw new InputError(cause, { file: this.file, key: `sample ${firstSample + (bad >> 1)}` });
    }
    return samples;
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}
