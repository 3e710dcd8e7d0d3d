import type { PilotGrid } from '../estimation/hypothesis-test.ts';
import { Lattice, type SoftSymbols } from '../estimation/lattice.ts';
import { goldSequence } from './gold-sequence.ts';

export const SUBCARRIER_SPACING_HZ = 15e3;
export const SUBFRAME_S = 1e-3;
export const SLOT_SYMBOLS = 7;
export const SUBFRAME_SYMBOLS = 2 * SLOT_SYMBOLS;
/** The mean, prefix included. */
export const SYMBOL_S = SUBFRAME_S / SUBFRAME_SYMBOLS;
export const PILOT_SPACING = 6;

const BLOCK_SUBCARRIERS = 12;
/** The reference sequence is centred on a carrier of this many resource blocks. */
const WIDEST_CARRIER_BLOCKS = 110;
/** The first symbol and subcarrier of I_c and I_d (5.30, 5.31), which are antenna port 0's in cell 0. */
const PILOT_OFFSETS = [
  { symbol: 0, subcarrier: 0 },
  { symbol: 4, subcarrier: 3 },
];

const series = (length: number, first: number, step: number): Int32Array =>
  Int32Array.from({ length }, (_, i) => first + step * i);

/**
 * One user's subframes over the whole carrier, from subframe 0 on. Element q + N·m is subcarrier q of
 * symbol m, and every element without a reference signal carries data.
 */
export class ResourceGrid {
  /** Its frequencies skip the unused subcarrier at 0 Hz. */
  readonly lattice: Lattice;
  /** The reference signals as two Cartesian products (5.29). */
  readonly pilotGrids: PilotGrid[];
  readonly pilotElements: Int32Array;
  /** For each subframe, in the order in which symbols are mapped. */
  readonly dataElements: Int32Array[];
  /** What a receiver knows at first: the pilots, and data of mean 0 and variance 1. */
  readonly pilots: SoftSymbols;

  constructor(
    readonly resourceBlocks: number,
    readonly subframes: number,
    readonly cellId = 0,
  ) {
    const width = BLOCK_SUBCARRIERS * resourceBlocks;
    const frequencies = series(width, -width / 2, 1).map((k) => (k < 0 ? k : k + 1));
    this.lattice = new Lattice(series(SUBFRAME_SYMBOLS * subframes, 0, 1), frequencies);
    this.pilotGrids = PILOT_OFFSETS.map(({ symbol, subcarrier }) =>
      this.lattice.part(
        series(2 * subframes, symbol, SLOT_SYMBOLS),
        series(2 * resourceBlocks, (subcarrier + cellId) % PILOT_SPACING, PILOT_SPACING),
      ),
    );
    const { size } = this.lattice;
    this.pilots = { means: new Float64Array(2 * size), variances: new Float64Array(size).fill(1) };
    for (const { lattice, elements } of this.pilotGrids) {
      const count = lattice.frequencies.length;
      lattice.times.forEach((symbol, row) =>
        this.writePilots(symbol, elements.subarray(row * count, (row + 1) * count)),
      );
    }
    const all = series(size, 0, 1);
    this.pilotElements = all.filter((element) => this.pilots.variances[element] === 0);
    this.dataElements = Array.from({ length: subframes }, (_, subframe) =>
      all
        .subarray((subframe * size) / subframes, ((subframe + 1) * size) / subframes)
        .filter((element) => this.pilots.variances[element] > 0),
    );
  }

  /** TS 36.211, 6.10.1.1, where 7·(slot + 1) + l + 1 is the symbol's number plus 8. */
  private writePilots(symbol: number, elements: Int32Array): void {
    const cell = 2 * this.cellId + 1;
    const bits = goldSequence(1024 * (symbol + 8) * cell + cell, 4 * WIDEST_CARRIER_BLOCKS);
    elements.forEach((element, i) => {
      const first = 2 * (i + WIDEST_CARRIER_BLOCKS - this.resourceBlocks);
      this.pilots.means[2 * element] = (1 - 2 * bits[first]) * Math.SQRT1_2;
      this.pilots.means[2 * element + 1] = (1 - 2 * bits[first + 1]) * Math.SQRT1_2;
      this.pilots.variances[element] = 0;
    });
  }
}
