import { dbToAmplitude, TWO_PI } from '../math/units.ts';
import type { PathSet } from '../propagation/path-set.ts';
import { DELAY_ROWS_PER_SAMPLE, type DelayFilter, flatDelayFilter, hannDelayFilter } from './delay-filter.ts';
import type { Design } from './design.ts';
import type { CoefficientFrame } from './frame.ts';
import type { TimeBasis } from './time-basis.ts';

const DOPPLER_TABLE_MARGIN_DB = 25;
/** A path exactly on a window's edge is inside, whatever single precision makes of it. */
const EDGE_TOLERANCE = 1 + 1e-6;

/** Per row and four taps: the taps, then their steps to the next row. */
function fillDelayTable(table: Float32Array, filter: DelayFilter, paddedTaps: number): void {
  let taps = filter(0);
  for (let row = 0; row < DELAY_ROWS_PER_SAMPLE; row++) {
    const next = filter((row + 1) / DELAY_ROWS_PER_SAMPLE);
    taps.forEach((tap, k) => {
      const at = 2 * row * paddedTaps + 8 * (k >> 2) + (k & 3);
      table[at] = tap;
      table[at + 4] = next[k] - tap;
    });
    taps = next;
  }
}

/** Per row: the weights of two orders, each twice (for I and Q), then their steps to the next row. */
function fillDopplerTable(table: Float32Array, weightAt: (column: number, row: number) => number): void {
  for (const column of [0, 1]) {
    let weight = weightAt(column, 0);
    for (let row = 0, at = 2 * column; at < table.length; row++, at += 8) {
      const next = weightAt(column, row + 1);
      table.fill(weight, at, at + 2).fill(next - weight, at + 4, at + 6);
      weight = next;
    }
  }
}

/**
 * Turns paths into a region's matrix  Υ[l, d] = Σ gain·k(l − delay)·γ_d(Doppler),  where the delay filter k
 * and the projections γ_d are interpolated from tables. With drift it adds the first-order term of the
 * delay's change within the region. A path outside a window is dropped, never aliased.
 */
export class Projector {
  /** Of the last region. */
  activePaths = 0;
  droppedPaths = 0;
  droppedPowerShare = 0;

  private readonly paddedTaps: number;
  private readonly middleRow: number;
  private readonly rowsPerHz: number;
  private readonly driftPerHz: number;
  private readonly delayTable: Float32Array;
  private readonly dopplerTables: Float32Array[];
  private readonly delayRows: Float32Array;
  private readonly dopplerRows: Float32Array;
  private readonly sums: Float32Array;
  private readonly totals: Float32Array;

  constructor(
    private readonly design: Design,
    basis: TimeBasis,
    private readonly paths: PathSet,
  ) {
    const { filterTaps, sampleRateHz, maxDopplerHz, dimensions } = design;
    const { workspace } = paths;
    this.paddedTaps = 8 * Math.ceil(filterTaps / 8);
    this.delayTable = workspace.f32(2 * DELAY_ROWS_PER_SAMPLE * this.paddedTaps);
    const filter =
      design.filter === 'hann'
        ? hannDelayFilter(filterTaps)
        : flatDelayFilter(filterTaps, design.bandwidthHz / 2 / sampleRateHz);
    fillDelayTable(this.delayTable, filter, this.paddedTaps);

    // A chord over δ radians misses by δ²/8; δ is the phase between rows at a region's edge.
    const rowRad = Math.sqrt(8 * dbToAmplitude(design.errorTargetDb - DOPPLER_TABLE_MARGIN_DB));
    const edgeRad = (Math.PI * maxDopplerHz * design.regionSamples) / sampleRateHz;
    const halfRows = Math.ceil(edgeRad / rowRad);
    this.rowsPerHz = halfRows / maxDopplerHz;
    this.middleRow = halfRows + 1;
    this.dopplerTables = Array.from({ length: Math.ceil(dimensions / 2) }, (_, pair) => {
      const table = workspace.f32(8 * (2 * this.middleRow + 1));
      fillDopplerTable(table, (column, row) => {
        const order = 2 * pair + column;
        const doppler = (row - this.middleRow) / this.rowsPerHz / sampleRateHz;
        return order < dimensions ? basis.weight(order, doppler) : 0;
      });
      return table;
    });
    // The two tables' steps are the derivatives that the drift term needs, but for this factor.
    const driftPerHz = (-DELAY_ROWS_PER_SAMPLE * this.rowsPerHz * sampleRateHz) / (TWO_PI * design.carrierHz);
    this.driftPerHz = design.projectsDrift ? driftPerHz : 0;

    this.delayRows = workspace.f32(2 * paths.capacity);
    this.dopplerRows = workspace.f32(2 * paths.capacity);
    this.sums = workspace.f32(4 * (design.taps + this.paddedTaps));
    this.totals = workspace.f32(12);
  }

  project(frame: CoefficientFrame): void {
    const { paths, sums, design } = this;
    const baseSamples = Math.max(0, (paths.baseDelayNs * design.sampleRateHz) / 1e9 + design.advanceSamples);
    frame.commonDelaySamples = Math.floor(baseSamples);
    this.locate(baseSamples - frame.commonDelaySamples);

    const { coefficients } = frame;
    const stride = 2 * design.dimensions;
    for (let pair = 0; pair < this.dopplerTables.length; pair++) {
      sums.fill(0);
      paths.workspace.kernels.accumulate(
        paths.count,
        paths.gains.byteOffset,
        paths.dopplersHz.byteOffset,
        this.delayRows.byteOffset,
        this.dopplerRows.byteOffset,
        this.delayTable.byteOffset,
        this.paddedTaps,
        this.dopplerTables[pair].byteOffset,
        this.driftPerHz,
        sums.byteOffset,
      );
      const hasOdd = 2 * pair + 1 < design.dimensions;
      for (let from = 0, to = 4 * pair; to < coefficients.length; from += 4, to += stride) {
        coefficients[to] = sums[from];
        coefficients[to + 1] = sums[from + 1];
        if (!hasOdd) continue;
        // The odd order's factor j.
        coefficients[to + 2] = -sums[from + 3];
        coefficients[to + 3] = sums[from + 2];
      }
    }
  }

  private locate(baseFraction: number): void {
    const { paths, design, totals } = this;
    const rows = (design.taps - design.filterTaps + 1) * DELAY_ROWS_PER_SAMPLE;
    paths.workspace.kernels.locate(
      paths.count,
      paths.gains.byteOffset,
      paths.excessDelaysNs.byteOffset,
      paths.dopplersHz.byteOffset,
      design.maxDelayNs * EDGE_TOLERANCE + 1e-6,
      design.maxDopplerHz * EDGE_TOLERANCE,
      baseFraction * DELAY_ROWS_PER_SAMPLE,
      (design.sampleRateHz / 1e9) * DELAY_ROWS_PER_SAMPLE,
      rows * (1 - 1e-7),
      this.rowsPerHz,
      this.middleRow,
      this.delayRows.byteOffset,
      this.dopplerRows.byteOffset,
      totals.byteOffset,
    );
    const power = totals[0] + totals[1] + totals[2] + totals[3] + paths.fadedOutPower;
    const dropped = totals[4] + totals[5] + totals[6] + totals[7] + paths.fadedOutPower;
    this.droppedPowerShare = power > 0 ? dropped / power : 0;
    this.droppedPaths = totals[8] + totals[9] + totals[10] + totals[11];
    this.activePaths = paths.count - this.droppedPaths;
  }
}
