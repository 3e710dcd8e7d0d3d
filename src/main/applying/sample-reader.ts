import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { InputError } from '../../core/input-error.ts';
import { fromSc16 } from '../../formats/sc16/sc16.ts';
import type { SampleFormat } from '../../formats/sigmf/meta.ts';
import { explainFileError } from '../files/file-error.ts';
import { bytesOf } from '../../formats/bytes.ts';

const SAMPLE_BYTES = { cf32: 8, sc16: 4 };

const notWholePairs = (file: string, bytes: number, format: SampleFormat): InputError =>
  new InputError(
    `${bytes} bytes are not a whole number of ${format === 'cf32' ? 'float32' : 'int16'} I,Q pairs (${SAMPLE_BYTES[format]} bytes each)`,
    { file },
  );

/** The index of the first NaN or infinity, or −1. */
export function firstNonFinite(values: Float32Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

/** Reads I,Q pairs from a file or a pipe, and refuses what cannot be a signal. */
export class SampleReader {
  private bytesRead = 0;
  private words = new Int16Array(0);

  private constructor(
    private readonly file: string,
    private readonly handle: FileHandle,
    readonly status: Stats,
    private readonly format: SampleFormat,
  ) {}

  static async open(file: string, format: SampleFormat): Promise<SampleReader> {
    const handle = await open(file, 'r').catch((error: unknown) => {
      throw explainFileError(error, file);
    });
    try {
      const status = await handle.stat();
      if (status.isDirectory()) throw new InputError('this is a folder, not a file', { file });
      if (status.isFile() && status.size % SAMPLE_BYTES[format] !== 0)
        throw notWholePairs(file, status.size, format);
      return new SampleReader(file, handle, status, format);
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** Undefined for a pipe. */
  get totalSamples(): number | undefined {
    return this.status.isFile() ? this.status.size / SAMPLE_BYTES[this.format] : undefined;
  }

  /** Fills `pairs`, unless the input ends first. Returns the number of samples. */
  async read(pairs: Float32Array): Promise<number> {
    const { format } = this;
    const sampleBytes = SAMPLE_BYTES[format];
    if (format === 'sc16' && this.words.length !== pairs.length) this.words = new Int16Array(pairs.length);
    const bytes = bytesOf(format === 'sc16' ? this.words : pairs);
    // A recording that is still growing is taken as it was when opened.
    const wanted = Math.min(bytes.length, (this.totalSamples ?? Infinity) * sampleBytes - this.bytesRead);
    let filled = 0;
    while (filled < wanted) {
      const { bytesRead } = await this.handle.read(bytes, filled, wanted - filled, null);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    const firstSample = this.bytesRead / sampleBytes;
    this.bytesRead += filled;
    if (filled % sampleBytes !== 0) throw notWholePairs(this.file, this.bytesRead, format);

    const samples = filled / sampleBytes;
    if (format === 'sc16') fromSc16(this.words.subarray(0, 2 * samples), pairs);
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
