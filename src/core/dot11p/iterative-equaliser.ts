import { bestSupport, type PilotGrid } from '../estimation/hypothesis-test.ts';
import { Lattice, type Subspace, type Support } from '../estimation/lattice.ts';
import { WienerFilter } from '../estimation/wiener-filter.ts';
import { type EqualisedSymbols, type Equaliser, PreambleEqualiser } from './equaliser.ts';
import { hasValidFcs } from './fcs.ts';
import { FieldDecoder } from './field-decoder.ts';
import { type Header, readDataField } from './fields.ts';
import { KNOWN_ROWS, ObservedFrame, TRAINING_ROWS } from './observed-frame.ts';
import {
  BASEBAND_RATE_HZ,
  DATA_COLUMNS,
  DATA_SUBCARRIERS,
  FFT_SIZE,
  GUARD_SAMPLES,
  PILOT_COLUMNS,
  ROW_LENGTH,
  SUBCARRIERS,
  SYMBOL_SAMPLES,
  USED_SUBCARRIERS,
} from './ofdm.ts';
import { dataFieldBits } from './rates.ts';
import type { ReceivedGrid } from './received-grid.ts';
import { rowMisfit } from './row-misfit.ts';
import { SoftDecoder } from './soft-decoder.ts';

/** A longer frame is estimated in overlapping windows, since the work grows with the cube of the length. */
const WINDOW_ROWS = 96;
const WINDOW_HOP_ROWS = 64;
const MAX_ITERATIONS_PER_WINDOW = 6;
/** It gives up after so many iterations in a row that fail to bring the soft symbols' variance to a new low. */
const PATIENCE = 3;
const LEAST_PROGRESS = DATA_SUBCARRIERS / 4;

/** A row whose misfit exceeds both of these is decoded wrong, so its symbols are not fed back. */
const SUSPECT = { overNoise: 3, ofSignal: 0.05 };

/** About the frame's mean shift. */
const DOPPLERS = [125, 250, 500, 750, 1000, 1500, 2000, 3000, 4000].map(
  (hz) => (hz * SYMBOL_SAMPLES) / BASEBAND_RATE_HZ,
);
/** The FFT window may start anywhere in the guard, so a delay support has a place as well as a width. */
const DELAY_MARGIN_SAMPLES = 4;
const DELAY_SPAN_SAMPLES = GUARD_SAMPLES + 2 * DELAY_MARGIN_SAMPLES;

const indices = (length: number): Int32Array => Int32Array.from({ length }, (_, i) => i);

const DELAYS: Support[] = [...indices(DELAY_SPAN_SAMPLES / 2)].flatMap((step) => {
  const width = 2 * (step + 1);
  return Array.from(indices(DELAY_SPAN_SAMPLES - width + 1), (first) => ({
    doppler: 0,
    minDelay: (first - DELAY_MARGIN_SAMPLES) / FFT_SIZE,
    maxDelay: (first - DELAY_MARGIN_SAMPLES + width) / FFT_SIZE,
  }));
});

/** Rows from `first` on are estimated together; those from `from` to `to` take their channel from it. */
interface Window {
  first: number;
  from: number;
  to: number;
  subspace: Subspace;
}

/**
 * The adaptive iterative estimator of the LTE receiver, on an 802.11p frame. It takes over where the
 * conventional receiver's FCS is wrong, so it receives every frame that the conventional one does.
 */
export class IterativeEqualiser implements Equaliser {
  private readonly conventional = new PreambleEqualiser();
  private readonly decoder = new FieldDecoder();
  private readonly softDecoder = new SoftDecoder();
  private readonly frame = new ObservedFrame();
  private readonly filter = new WienerFilter(WINDOW_ROWS * USED_SUBCARRIERS);
  private readonly errors = new Float64Array(WINDOW_ROWS * USED_SUBCARRIERS);
  private readonly preamble = new Lattice(indices(KNOWN_ROWS), SUBCARRIERS).part(
    indices(KNOWN_ROWS),
    indices(USED_SUBCARRIERS),
  );
  /** By their number of rows. */
  private readonly lattices = new Map<number, { lattice: Lattice; pilots: PilotGrid }>();

  equalise(grid: ReceivedGrid, output: EqualisedSymbols, header?: Header): void {
    this.conventional.equalise(grid, output);
    if (!header || this.decodes(output, header)) return;

    const { frame } = this;
    frame.read(grid, header);
    const windows = this.chooseWindows();
    const data = frame.symbols(KNOWN_ROWS, frame.rows);
    let leastDoubt = Infinity;
    for (
      let left = MAX_ITERATIONS_PER_WINDOW * windows.length, stalled = 0;
      left > 0 && stalled < PATIENCE;
      left--
    ) {
      const suspects = windows.flatMap((window) => this.equaliseWindow(window, output));
      if (this.decodes(output, header)) return;
      this.softDecoder.soften(output, header, frame.noisePower, data);
      for (const row of suspects) frame.forgetData(row);
      const doubt = data.variances.reduce((sum, variance) => sum + variance, 0);
      stalled = doubt < leastDoubt - LEAST_PROGRESS ? 0 : stalled + 1;
      leastDoubt = Math.min(leastDoubt, doubt);
    }
  }

  private decodes(output: EqualisedSymbols, { rate, psduBytes }: Header): boolean {
    return hasValidFcs(
      readDataField(this.decoder.decode(output, 1, rate, dataFieldBits(psduBytes)), psduBytes),
    );
  }

  /** The delay support is tested on the preamble, and each window's Doppler support on its pilot subcarriers. */
  private chooseWindows(): Window[] {
    const { rows, observed, noisePower } = this.frame;
    const length = Math.min(rows, WINDOW_ROWS);
    const { lattice, pilots } = this.latticeOf(length);
    const delay = bestSupport([this.preamble], observed, noisePower, DELAYS);
    const hypotheses = DOPPLERS.map((doppler) => ({ ...delay, doppler }));
    const hops = Math.ceil((rows - length) / WINDOW_HOP_ROWS);
    const firstOf = (hop: number): number => Math.round(((rows - length) * hop) / Math.max(1, hops));
    const border = (hop: number): number => Math.round((firstOf(hop - 1) + firstOf(hop) + length) / 2);
    return Array.from(indices(hops + 1), (hop) => {
      const first = firstOf(hop);
      const support = bestSupport([pilots], observed.subarray(first * ROW_LENGTH), noisePower, hypotheses);
      const [from, to] = [hop === 0 ? KNOWN_ROWS : border(hop), hop === hops ? rows : border(hop + 1)];
      return { first, from, to, subspace: lattice.subspace(support, noisePower) };
    });
  }

  private latticeOf(rows: number): { lattice: Lattice; pilots: PilotGrid } {
    const known = this.lattices.get(rows);
    if (known) return known;
    const lattice = new Lattice(indices(rows), SUBCARRIERS);
    const made = { lattice, pilots: lattice.part(indices(rows), PILOT_COLUMNS) };
    this.lattices.set(rows, made);
    return made;
  }

  /**
   * The estimate's own error counts as noise, so that the decoder doubts what lies far from any known symbol.
   * Returns the suspect rows.
   */
  private equaliseWindow(
    { first, from, to, subspace }: Window,
    { matched, weights }: EqualisedSymbols,
  ): number[] {
    const suspects: number[] = [];
    const { frame, filter, errors } = this;
    const { noisePower } = frame;
    const received = frame.received.subarray(first * ROW_LENGTH);
    const symbols = frame.symbols(first, first + Math.min(frame.rows, WINDOW_ROWS));
    const channel = filter.estimate(subspace, received, symbols, noisePower);
    filter.errorVariances(subspace, errors);
    for (let row = from, out = (from - TRAINING_ROWS) * DATA_SUBCARRIERS; row < to; row++) {
      const misfit = rowMisfit(row - first, received, channel, symbols, noisePower);
      if (misfit > Math.max(SUSPECT.overNoise * noisePower, SUSPECT.ofSignal)) suspects.push(row);
      for (let i = 0; i < DATA_SUBCARRIERS; i++, out++) {
        const point = (row - first) * USED_SUBCARRIERS + DATA_COLUMNS[i];
        const trust = noisePower / (noisePower + errors[point] + misfit);
        const re = channel[2 * point];
        const im = channel[2 * point + 1];
        matched[2 * out] = trust * (received[2 * point] * re + received[2 * point + 1] * im);
        matched[2 * out + 1] = trust * (received[2 * point + 1] * re - received[2 * point] * im);
        weights[out] = trust * (re * re + im * im);
      }
    }
    return suspects;
  }
}
