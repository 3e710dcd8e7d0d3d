import { dbToAmplitude, TWO_PI } from '../math/units.ts';
import type { PathSet } from '../propagation/path-set.ts';
import { DELAY_ROWS_PER_SAMPLE, delayCubics, flatDelayFilter, hannDelayFilter } from './delay-filter.ts';
import type { Design } from './design.ts';
import type { CoefficientFrame } from './frame.ts';
import type { TimeBasis } from './time-basis.ts';

/** The basis functions that the kernel takes in one pass. */
const GROUP = 6;
const DOPPLER_TABLE_MARGIN_DB = 25;
/** A path exactly on a window's edge is inside, whatever single precision makes of it. */
const EDGE_TOLERANCE = 1 + 1e-6;

/** Per row and two orders: their weights, each twice (for I and Q), then their steps to the next row. */
function fillDopplerTable(table: Float32Array, weightAt: (column: number, row: number) => number): void {
  for (let column = 0; column < GROUP; column++) {
    let weight = weightAt(column, 0);
    for (let row = 0, at = 8 * (column >> 1) + 2 * (column & 1); at < table.length; row++, at += 4 * GROUP) {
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
  /** Outside the windows, or omitted by the model. */
  droppedPowerShare = 0;
  omittedPowerShare = 0;
  /** The level round which the region fades:  Σ |gain|²  over the paths in the windows. */
  meanGain = 0;

  private readonly rows: number;
  private readonly middleRow: number;
  private readonly rowsPerHz: number;
  private readonly driftPerHz: number;
  private readonly delayTable: Float32Array;
  private readonly dopplerTables: Float32Array[];
  private readonly delayRows: Float32Array;
  private readonly dopplerRows: Float32Array;
  private readonly moments: Float32Array;
  private readonly usedRows: Uint8Array;
  private readonly sums: Float32Array;
  private readonly totals: Float32Array;

  constructor(
    private readonly design: Design,
    basis: TimeBasis,
    private readonly paths: PathSet,
  ) {
    const { filterTaps, sampleRateHz, maxDopplerHz, dimensions } = design;
    const { workspace } = paths;
    this.rows = (design.taps - filterTaps + 1) * DELAY_ROWS_PER_SAMPLE;
    this.delayTable = workspace.f32(4 * DELAY_ROWS_PER_SAMPLE * filterTaps);
    const filter =
      design.filter === 'hann'
        ? hannDelayFilter(filterTaps)
        : flatDelayFilter(filterTaps, design.bandwidthHz / 2 / sampleRateHz);
    this.delayTable.set(delayCubics(filter));

    // A chord over δ radians misses by δ²/8; δ is the phase between rows at a region's edge.
    const rowRad = Math.sqrt(8 * dbToAmplitude(design.errorTargetDb - DOPPLER_TABLE_MARGIN_DB));
    const edgeRad = (Math.PI * maxDopplerHz * design.regionSamples) / sampleRateHz;
    const halfRows = Math.ceil(edgeRad / rowRad);
    this.rowsPerHz = halfRows / maxDopplerHz;
    this.middleRow = halfRows + 1;
    this.dopplerTables = Array.from({ length: Math.ceil(dimensions / GROUP) }, (_, group) => {
      const table = workspace.f32(4 * GROUP * (2 * this.middleRow + 1));
      fillDopplerTable(table, (column, row) => {
        const order = GROUP * group + column;
        const doppler = (row - this.middleRow) / this.rowsPerHz / sampleRateHz;
        return order < dimensions ? basis.weight(order, doppler) : 0;
      });
      return table;
    });
    // The two tables give the derivatives that the drift term needs, but for this factor.
    const driftPerHz = (-DELAY_ROWS_PER_SAMPLE * this.rowsPerHz * sampleRateHz) / (TWO_PI * design.carrierHz);
    this.driftPerHz = design.projectsDrift ? driftPerHz : 0;

    this.delayRows = workspace.f32(2 * paths.capacity);
    this.dopplerRows = workspace.f32(2 * paths.capacity);
    this.moments = workspace.f32(8 * GROUP * this.rows);
    this.usedRows = workspace.u8(this.rows);
    this.sums = workspace.f32(2 * GROUP * design.taps);
    this.totals = workspace.f32(12);
  }

  project(frame: CoefficientFrame): void {
    const { paths, sums, design } = this;
    const baseSamples = Math.max(0, (paths.baseDelayNs * design.sampleRateHz) / 1e9 + design.advanceSamples);
    frame.commonDelaySamples = Math.floor(baseSamples);
    this.locate(baseSamples - frame.commonDelaySamples);

    const { coefficients } = frame;
    const stride = 2 * design.dimensions;
    for (let group = 0; group < this.dopplerTables.length; group++) {
      sums.fill(0);
      paths.workspace.kernels.accumulate(
        paths.count,
        paths.gains.byteOffset,
        paths.dopplersHz.byteOffset,
        this.delayRows.byteOffset,
        this.dopplerRows.byteOffset,
        this.dopplerTables[group].byteOffset,
        this.driftPerHz,
        this.moments.byteOffset,
        this.usedRows.byteOffset,
      );
      paths.workspace.kernels.spread(
        this.rows,
        this.moments.byteOffset,
        this.usedRows.byteOffset,
        this.delayTable.byteOffset,
        design.filterTaps,
        sums.byteOffset,
      );
      for (let order = GROUP * group; order < Math.min(design.dimensions, GROUP * (group + 1)); order++) {
        // An odd order has a factor j.
        const isOdd = order % 2 === 1;
        for (
          let from = 2 * (order % GROUP), to = 2 * order;
          to < coefficients.length;
          from += 2 * GROUP, to += stride
        ) {
          coefficients[to] = isOdd ? -sums[from + 1] : sums[from];
          coefficients[to + 1] = isOdd ? sums[from] : sums[from + 1];
        }
      }
    }
  }

  private locate(baseFraction: number): void {
    const { paths, design, totals } = this;
    paths.workspace.kernels.locate(
      paths.count,
      paths.gains.byteOffset,
      paths.excessDelaysNs.byteOffset,
      paths.dopplersHz.byteOffset,
      design.maxDelayNs * EDGE_TOLERANCE + 1e-6,
      design.maxDopplerHz * EDGE_TOLERANCE,
      baseFraction * DELAY_ROWS_PER_SAMPLE,
      (design.sampleRateHz / 1e9) * DELAY_ROWS_PER_SAMPLE,
      this.rows * (1 - 1e-7),
      this.rowsPerHz,
      this.middleRow,
      this.delayRows.byteOffset,
      this.dopplerRows.byteOffset,
      totals.byteOffset,
    );
    const absent = paths.fadedOutPower + paths.omittedPower;
    const outside = totals[4] + totals[5] + totals[6] + totals[7];
    this.meanGain = totals[0] + totals[1] + totals[2] + totals[3];
    const power = this.meanGain + outside + absent;
    this.droppedPowerShare = power > 0 ? (outside + absent) / power : 0;
    this.omittedPowerShare = power > 0 ? paths.omittedPower / power : 0;
    this.droppedPaths = totals[8] + totals[9] + totals[10] + totals[11];
    this.activePaths = paths.count - this.droppedPaths;
  }
}
