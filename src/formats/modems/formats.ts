import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import type { Mapping, ModemFormat } from '../../core/analysis/reception/mapping.ts';
import { c2pDecoder } from './c2p.ts';
import { beginsCapture, CaptureDecoder } from './capture/pcap.ts';
import { fieldtestReader } from './cohda/fieldtest.ts';
import { LlcDecoder } from './cohda/llc.ts';
import type { Decoder, DecoderSink } from './decoder.ts';
import { Esp32Decoder } from './esp32.ts';
import { columnReader } from './text/columns.ts';
import { jsonPairs, keyedReader, keyValuePairs } from './text/keyed.ts';
import { LineDecoder } from './text/lines.ts';
import { patternReader } from './text/pattern.ts';
import { viewOf } from '../bytes.ts';

/** Of two formats that read as many frames, the earlier is taken. */
const DECODERS: Record<ModemFormat, (sink: DecoderSink, mapping: Mapping) => Decoder> = {
  pcap: (sink) => new CaptureDecoder(sink),
  esp32: (sink) => new Esp32Decoder(sink),
  'cohda-llc': (sink) => new LlcDecoder(sink),
  c2p: c2pDecoder,
  'cohda-fieldtest': (sink, mapping) => new LineDecoder(sink, fieldtestReader(mapping, sink)),
  'json-lines': (sink, mapping) => new LineDecoder(sink, keyedReader(jsonPairs, mapping)),
  columns: (sink, mapping) => new LineDecoder(sink, columnReader(mapping)),
  'key-value': (sink, mapping) => new LineDecoder(sink, keyedReader(keyValuePairs, mapping)),
  pattern: (sink, mapping) => new LineDecoder(sink, patternReader(mapping)),
};

export const BINARY_FORMATS: ModemFormat[] = ['pcap', 'esp32', 'cohda-llc', 'c2p'];
export const LINE_FORMATS: ModemFormat[] = ['cohda-fieldtest', 'json-lines', 'columns', 'key-value'];

export const createDecoder = (format: ModemFormat, sink: DecoderSink, mapping: Mapping = {}): Decoder =>
  DECODERS[format](sink, mapping);

/** Prose and boot messages hold words such as "level: 3" too. */
const isTelling = ({ seq, rssiDbm, sender }: ModemFrame): boolean =>
  !Number.isNaN(seq) || !Number.isNaN(rssiDbm) || sender !== '';

/** The format that reads the most frames from the pieces, with their number. */
export function recogniseFormat(
  pieces: readonly Uint8Array[],
  mapping: Mapping = {},
  candidates: readonly ModemFormat[] = [...BINARY_FORMATS, ...LINE_FORMATS],
): { format: ModemFormat; frames: number } | undefined {
  if (candidates.includes('pcap') && pieces.length > 0 && beginsCapture(viewOf(pieces[0])))
    return { format: 'pcap', frames: Infinity };
  const formats = candidates.filter((format) => !mapping.pattern || !LINE_FORMATS.includes(format));
  if (formats.length < candidates.length) formats.push('pattern');
  let best: { format: ModemFormat; frames: number } | undefined;
  for (const format of formats) {
    let frames = 0;
    const ignore = (): void => undefined;
    const decoder = createDecoder(
      format,
      { frame: (frame) => (frames += Number(isTelling(frame))), skipped: ignore, note: ignore },
      mapping,
    );
    for (const piece of pieces) decoder.push(piece);
    if (frames > (best?.frames ?? 0)) best = { format, frames };
  }
  return best;
}
