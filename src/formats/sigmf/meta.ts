// The .sigmf-meta file of a SigMF recording, version 1.
import { z } from 'zod';
import { InputError } from '../../core/input-error.ts';
import { quote } from '../text/wording.ts';
import { checkJson, parseJson } from '../text/json.ts';

const DATATYPES = { cf32: 'cf32_le', sc16: 'ci16_le' } as const;
export type SampleFormat = keyof typeof DATATYPES;
export const SAMPLE_FORMATS = Object.keys(DATATYPES) as SampleFormat[];

export interface Recording {
  format: SampleFormat;
  sampleRateHz?: number;
  /** Of each capture that names one. */
  frequenciesHz: number[];
}

const onlySamples = z.literal(0, 'the data file must hold nothing but samples').optional();
const metaSchema = z.object({
  global: z.object({
    'core:datatype': z.string(),
    'core:sample_rate': z.number().positive().optional(),
    'core:num_channels': z.literal(1, 'the recording must have one channel').optional(),
    'core:trailing_bytes': onlySamples,
    'core:dataset': z.never('the samples must be in the .sigmf-data file of the same name').optional(),
  }),
  captures: z
    .array(z.object({ 'core:frequency': z.number().optional(), 'core:header_bytes': onlySamples }))
    .default([]),
});

export function parseSigmfMeta(text: string, file: string): Recording {
  const data = checkJson(parseJson(text, file), metaSchema, file);
  const { 'core:datatype': datatype, 'core:sample_rate': sampleRateHz } = data.global;
  const format = SAMPLE_FORMATS.find((name) => DATATYPES[name] === datatype.trim().toLowerCase());
  if (!format) {
    throw new InputError(`${quote(datatype)} is neither cf32_le nor ci16_le`, {
      file,
      key: 'global.core:datatype',
    });
  }
  return {
    format,
    sampleRateHz,
    frequenciesHz: data.captures.flatMap((capture) => capture['core:frequency'] ?? []),
  };
}

export function formatSigmfMeta(
  { format, sampleRateHz, frequenciesHz }: Recording,
  description: string,
): string {
  const global = {
    'core:datatype': DATATYPES[format],
    'core:version': '1.2.0',
    'core:sample_rate': sampleRateHz,
    'core:recorder': 'Fadebench',
    'core:description': description,
  };
  const captures = [{ 'core:sample_start': 0, 'core:frequency': frequenciesHz[0] }];
  return `${JSON.stringify({ global, captures, annotations: [] }, null, 2)}\n`;
}
