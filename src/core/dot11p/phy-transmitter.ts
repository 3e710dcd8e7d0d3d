import { CONSTELLATIONS } from './constellation.ts';
import { encode } from './convolutional-code.ts';
import { scrambleDataField, SIGNAL_RATE, writeDataField, writeSignalField } from './fields.ts';
import { transmissionOrder } from './interleaver.ts';
import {
  DATA_COLUMNS,
  DATA_SUBCARRIERS,
  FFT_SIZE,
  GUARD_SAMPLES,
  LONG_GUARD_SAMPLES,
  LONG_TRAINING_PERIOD,
  PILOT_COLUMNS,
  pilotValue,
  PREAMBLE_SAMPLES,
  ROW_LENGTH,
  SHORT_TRAINING_PERIOD,
  SYMBOL_SAMPLES,
  synthesise,
  TRAINING_SAMPLES,
} from './ofdm.ts';
import { airtimeSamples, dataBitsPerSymbol, MAX_FIELD_BITS, type Rate } from './rates.ts';

/** The airtime, and the one sample by which the last symbol's window outlasts it. */
export const waveformSamples = (rate: Rate, psduBytes: number): number => airtimeSamples(rate, psduBytes) + 1;

/**
 * Punctures, interleaves and maps one symbol's rate-1/2 code bits, which start at `coded[first]`,
 * and adds the pilots of symbol number `symbol`.
 */
export function mapSymbol(
  coded: Uint8Array,
  first: number,
  rate: Rate,
  symbol: number,
  row: Float64Array,
): void {
  const { axes, bitsPerAxis, levels } = CONSTELLATIONS[rate.bitsPerSubcarrier];
  const order = transmissionOrder(rate);
  row.fill(0);
  for (let i = 0, sent = 0; i < DATA_SUBCARRIERS; i++) {
    for (let axis = 0; axis < axes; axis++) {
      let group = 0;
      for (let bit = 0; bit < bitsPerAxis; bit++) group = (group << 1) | coded[first + order[sent++]];
      row[2 * DATA_COLUMNS[i] + axis] = levels[group];
    }
  }
  for (let pilot = 0; pilot < PILOT_COLUMNS.length; pilot++) {
    row[2 * PILOT_COLUMNS[pilot]] = pilotValue(symbol, pilot);
  }
}

/**
 * Repeats `period` for `length` samples from `start` on, beginning `guard` samples before the period does.
 * The window is the standard's: neighbours overlap by one sample, at half weight each.
 */
export function writeWindowed(
  period: Float64Array,
  guard: number,
  length: number,
  output: Float32Array,
  start: number,
): void {
  const wrap = 2 * FFT_SIZE - 1;
  const first = 2 * start;
  const end = 2 * length;
  for (let i = 2; i < end; i++) output[first + i] = period[(i - 2 * guard) & wrap];
  for (let i = 0; i < 2; i++) {
    output[first + i] += period[(i - 2 * guard) & wrap] / 2;
    output[first + end + i] = period[(end + i - 2 * guard) & wrap] / 2;
  }
}

/** Turns a PSDU into a waveform at 10 MS/s, scaled as in the standard's example. */
export class PhyTransmitter {
  private readonly bits = new Uint8Array(MAX_FIELD_BITS);
  private readonly coded = new Uint8Array(2 * MAX_FIELD_BITS);
  private readonly row = new Float64Array(ROW_LENGTH);
  private readonly period = new Float64Array(2 * FFT_SIZE);

  /** Writes `waveformSamples` samples to `output`. `scramblerState` is 1 to 127. */
  modulate(psdu: Uint8Array, rate: Rate, scramblerState: number, output: Float32Array): void {
    const needed = waveformSamples(rate, psdu.length);
    if (output.length < 2 * needed) throw new RangeError(`the waveform needs room for ${needed} samples`);
    output.fill(0, 0, 2);
    writeWindowed(SHORT_TRAINING_PERIOD, 0, TRAINING_SAMPLES, output, 0);
    writeWindowed(LONG_TRAINING_PERIOD, LONG_GUARD_SAMPLES, TRAINING_SAMPLES, output, TRAINING_SAMPLES);
    this.writeSymbols(writeSignalField({ rate, psduBytes: psdu.length }, this.bits), SIGNAL_RATE, 0, output);
    const data = writeDataField(psdu, rate, this.bits);
    scrambleDataField(data, psdu.length, scramblerState);
    this.writeSymbols(data, rate, 1, output);
  }

  private writeSymbols(bits: Uint8Array, rate: Rate, firstSymbol: number, output: Float32Array): void {
    encode(bits, this.coded);
    const stride = 2 * dataBitsPerSymbol(rate);
    for (let first = 0, symbol = firstSymbol; first < 2 * bits.length; first += stride, symbol++) {
      mapSymbol(this.coded, first, rate, symbol, this.row);
      const start = PREAMBLE_SAMPLES + symbol * SYMBOL_SAMPLES;
      writeWindowed(synthesise(this.row, this.period), GUARD_SAMPLES, SYMBOL_SAMPLES, output, start);
    }
  }
}
