import wasm from '../kernels/generated/direct-sum.ts';
import { Workspace } from '../kernels/workspace.ts';
import { TWO_PI } from '../math/units.ts';
import type { PathSet } from '../propagation/path-set.ts';
import type { SoundingGrid } from './grid.ts';

const VALUES_PER_PATH = 6;

/**
 * The intended transfer function  g(f) = Σ gain·exp(−j2π·f·delay),  straight from the paths of one instant.
 * It shares no basis, table, filter or window with the emulator.
 */
export class DirectSum {
  private readonly workspace: Workspace<Record<'addTones', (...args: number[]) => void>>;
  private readonly upward: Float64Array;
  private readonly downward: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  constructor(
    private readonly grid: SoundingGrid,
    private readonly paths: PathSet,
  ) {
    const values = VALUES_PER_PATH * (paths.capacity + 4);
    const sizes = [values, values, 2 * (grid.tones + grid.firstTone), -2 * grid.firstTone];
    this.workspace = new Workspace(wasm, 8 * sizes.reduce((sum, size) => sum + size));
    [this.upward, this.downward, this.above, this.below] = sizes.map((size) => this.workspace.f64(size));
  }

  /** Writes I,Q pairs for the paths as they are now. */
  write(response: Float64Array): void {
    const { above, below, grid } = this;
    const count = this.loadPaths();
    const { addTones } = this.workspace.kernels;
    addTones(count, this.upward.byteOffset, above.length / 2, above.fill(0).byteOffset);
    addTones(count, this.downward.byteOffset, below.length / 2, below.fill(0).byteOffset);
    for (let q = 0; q < grid.tones; q++) {
      const tone = grid.firstTone + q;
      const sums = tone < 0 ? below : above;
      const at = 2 * (tone < 0 ? -tone - 1 : tone);
      response[2 * q] = sums[at];
      response[2 * q + 1] = sums[at + 1];
    }
  }

  /** Starts each path's recurrence at the carrier, in both directions. Neighbours of one delay become one. */
  private loadPaths(): number {
    const { gains, excessDelaysNs, baseDelayNs, count } = this.paths;
    const { upward, downward } = this;
    const radPerNs = (TWO_PI * this.grid.toneSpacingHz) / 1e9;
    let at = 0;
    for (let i = 0, re = 0, im = 0; i < count; i++) {
      re += gains[2 * i];
      im += gains[2 * i + 1];
      if (i + 1 < count && excessDelaysNs[i + 1] === excessDelaysNs[i]) continue;
      const stepRad = radPerNs * (baseDelayNs + excessDelaysNs[i]);
      const cos = Math.cos(stepRad);
      const sin = Math.sin(stepRad);
      upward[at] = downward[at + 2] = re * cos - im * sin;
      upward[at + 1] = downward[at + 3] = re * sin + im * cos;
      upward[at + 2] = downward[at] = re;
      upward[at + 3] = downward[at + 1] = im;
      upward[at + 4] = upward[at + 5] = downward[at + 4] = downward[at + 5] = 2 * cos;
      at += VALUES_PER_PATH;
      re = im = 0;
    }
    const padded = 4 * Math.ceil(at / VALUES_PER_PATH / 4);
    upward.fill(0, at, VALUES_PER_PATH * padded);
    downward.fill(0, at, VALUES_PER_PATH * padded);
    return padded;
  }
}
