import wasm from '../kernels/generated/paths.ts';
import { Workspace } from '../kernels/workspace.ts';

export type PathKernels = Record<
  'tracePaths' | 'turnGains' | 'locate' | 'accumulate' | 'spread',
  (...args: number[]) => void
>;

/** Room for the tracer's and the projector's arrays and tables. */
const WORKSPACE_BYTES = { fixed: 8 << 20, perPath: 128 };

/**
 * The paths of one region, with their values at its middle, t = 0:
 *
 *   y(t) = Σ gain·exp(j2π·dopplerHz·t)·x(t − baseDelay − excessDelay + (drift ? dopplerHz / carrierHz·t : 0))
 */
export class PathSet {
  readonly workspace: Workspace<PathKernels>;
  /** Complex amplitudes as I,Q pairs, antennas included. */
  readonly gains: Float32Array;
  readonly excessDelaysNs: Float32Array;
  readonly dopplersHz: Float32Array;
  /** Tells a path from region to region. */
  readonly ids: Int32Array;
  count = 0;
  /** Where the delay window begins. No path is earlier. */
  baseDelayNs = 0;
  /** Power that the model has faded out at the end of the delay window. */
  fadedOutPower = 0;
  /** Power of the paths that the model has left out, to keep only the strongest. */
  omittedPower = 0;

  constructor(readonly capacity: number) {
    this.workspace = new Workspace(wasm, WORKSPACE_BYTES.fixed + WORKSPACE_BYTES.perPath * capacity);
    this.gains = this.workspace.f32(2 * capacity);
    this.excessDelaysNs = this.workspace.f32(capacity);
    this.dopplersHz = this.workspace.f32(capacity);
    this.ids = new Int32Array(capacity);
  }

  add(id: number, amplitude: number, phaseRad: number, excessDelayNs: number, dopplerHz: number): void {
    const i = this.count++;
    this.ids[i] = id;
    this.gains[2 * i] = amplitude * Math.cos(phaseRad);
    this.gains[2 * i + 1] = amplitude * Math.sin(phaseRad);
    this.excessDelaysNs[i] = excessDelayNs;
    this.dopplersHz[i] = dopplerHz;
  }
}

/** What stands in the direct line between the antennas. */
export type Sight = 'clear' | 'vehicle' | 'foliage' | 'building' | 'indoors';

/** Makes a channel; applying it is the radio's work. */
export interface ChannelModel {
  readonly paths: PathSet;
  /** Between the antennas. Undefined where the model has no geometry. */
  readonly distanceM: number | undefined;
  readonly sight: Sight | undefined;
  /** Sets all of the above for a time since the scenario's start. They depend on that time alone. */
  update(timeS: number): void;
}

/** What a model asks of the emulator. */
export interface ChannelDemand {
  delaySpreadNs: number;
  maxDopplerHz: number;
  /** Bounds of the base delay. A drifting delay can become negative. */
  minBaseDelayNs: number;
  maxBaseDelayNs: number;
  drift: boolean;
}
