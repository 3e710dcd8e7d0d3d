import type { Grid } from '../../core/basis/design.ts';
import { InputError } from '../../core/input-error.ts';
import { dbToAmplitude, powerToDb } from '../../core/math/units.ts';
import type { Sc16Encoder } from '../../formats/sc16/sc16.ts';
import { parseSigmfMeta, type SampleFormat } from '../../formats/sigmf/meta.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { countOf } from '../../formats/text/wording.ts';
import { readUserFile } from '../files/read.ts';

const MAX_META_BYTES = 16 * 2 ** 20;
/** An sc16 file whose peak is under this has lost more than half its bits. */
const FAINT_DBFS = -48;

export interface SampleFile {
  data: string;
  /** For a SigMF recording. */
  meta?: string;
  format: SampleFormat;
}

/** By its name, unless `format` is given. A SigMF recording goes by either of its two files. */
export function sampleFileAt(path: string, format?: SampleFormat): SampleFile {
  if (/\.sigmf$/i.test(path)) {
    throw new InputError('SigMF archives are not handled; name a .sigmf-meta file, which tar -xf unpacks', {
      file: path,
    });
  }
  const [, base, part] = /^(.*\.sigmf-)(meta|data)$/is.exec(path) ?? [];
  if (!base) return { data: path, format: format ?? (/\.(sc16|cs16|ci16)$/i.test(path) ? 'sc16' : 'cf32') };
  const [data, meta] = part === part.toUpperCase() ? ['DATA', 'META'] : ['data', 'meta'];
  return { data: base + data, meta: base + meta, format: format ?? 'cf32' };
}

/** A SigMF recording says its own format, and must be at the scenario's sample rate. */
export async function describeInput(
  path: string,
  format: SampleFormat | undefined,
  { sampleRateHz, carrierHz }: Grid,
): Promise<SampleFile & { warnings: string[] }> {
  const input = sampleFileAt(path, format);
  const { meta: file } = input;
  if (!file) return { ...input, warnings: [] };
  const recording = parseSigmfMeta(decodeText(await readUserFile(file, MAX_META_BYTES), file).text, file);
  if (format && format !== recording.format) {
    throw new InputError(`the recording says that it is ${recording.format}`, { file, key: '--in-format' });
  }
  const recordedHz = recording.sampleRateHz ?? sampleRateHz;
  if (Math.abs(recordedHz / sampleRateHz - 1) > 1e-6) {
    const cause = `the recording has ${recordedHz / 1e6} MS/s and the scenario ${sampleRateHz / 1e6}; set its radio.sampleRateHz`;
    throw new InputError(cause, { file, key: 'global.core:sample_rate' });
  }
  const otherHz = recording.frequenciesHz.find((hz) => hz > 0 && Math.abs(hz - carrierHz) > sampleRateHz / 2);
  const warnings = otherHz
    ? [`${file}: it was recorded at ${otherHz / 1e6} MHz, and the channel is that of ${carrierHz / 1e6} MHz`]
    : [];
  return { ...input, format: recording.format, warnings };
}

export function sc16Warnings({ clippedSamples, peak }: Sc16Encoder, gainDb: number): string[] {
  const peakDbfs = powerToDb(peak ** 2);
  const advice = `--gain-db ${Math.floor(gainDb - peakDbfs)} would fill its range`;
  if (clippedSamples > 0)
    return [`${countOf(clippedSamples, 'sample')} clipped in the sc16 output; ${advice}`];
  const isFaint = peak > 0 && peak < dbToAmplitude(FAINT_DBFS);
  return isFaint ? [`the sc16 output peaks at only ${peakDbfs.toFixed(0)} dBFS; ${advice}`] : [];
}
