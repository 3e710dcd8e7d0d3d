import wasm from './generated/max-log.ts';
import { Workspace } from './workspace.ts';

type Kernels = Record<'turboPass' | 'convolutionalPass', (...args: number[]) => void>;

/** A rate-1/2 code: for each state and input bit, at 2·state + input, the next state and 2·first + second output. */
export interface Trellis {
  next: Uint8Array;
  outputs: Uint8Array;
}

/**
 * A max-log-MAP decoder for paths from state 0 to state 0. Soft values are ln P(0)/P(1), two for each step.
 * Without `outputs` it decodes the LTE turbo code's constituent; with them, the 64-state code that they
 * describe as for `ViterbiKernel`.
 */
export class MaxLogKernel {
  readonly soft: Float32Array;
  readonly posterior: Float32Array;
  private readonly pass: (...args: number[]) => void;
  private readonly forward: Float32Array;
  private readonly halves: Float32Array;
  private readonly backward: Float32Array;

  constructor(maxSteps: number, outputs?: Uint8Array) {
    const states = outputs ? 64 : 8;
    const workspace = new Workspace<Kernels>(wasm, 4 * (states + 4) * (maxSteps + 1) + 2048);
    this.pass = outputs ? workspace.kernels.convolutionalPass : workspace.kernels.turboPass;
    this.soft = workspace.f32(2 * maxSteps);
    this.posterior = workspace.f32(2 * maxSteps);
    this.forward = workspace.f32(states * (maxSteps + 1));
    this.halves = workspace.f32(64);
    this.backward = workspace.f32(128);
    for (let state = 0; outputs && state < 32; state++) {
      this.halves[state] = 0.5 - (outputs[2 * state] >> 1);
      this.halves[state + 32] = 0.5 - (outputs[2 * state] & 1);
    }
  }

  /** From `soft` to `posterior`. */
  decode(steps: number): void {
    const { soft, forward, posterior, halves, backward } = this;
    if (2 * steps > soft.length)
      throw new RangeError(`the decoder holds ${soft.length / 2} steps, not ${steps}`);
    this.pass(
      soft.byteOffset,
      steps,
      forward.byteOffset,
      posterior.byteOffset,
      halves.byteOffset,
      backward.byteOffset,
    );
  }
}

/** The plain algorithm, to which tests hold the kernels: for each code bit, the best path with a 0 less the best with a 1. */
export function maxLogReference({ next, outputs }: Trellis, soft: ArrayLike<number>): Float64Array {
  const steps = soft.length / 2;
  const fresh = (): Float64Array => new Float64Array(next.length / 2).fill(-Infinity);
  const metric = (step: number, branch: number): number =>
    (0.5 - (outputs[branch] >> 1)) * soft[2 * step] + (0.5 - (outputs[branch] & 1)) * soft[2 * step + 1];
  const forward = [fresh().fill(0, 0, 1)];
  for (let step = 0; step < steps; step++) {
    const reached = fresh();
    next.forEach((to, branch) => {
      reached[to] = Math.max(reached[to], forward[step][branch >> 1] + metric(step, branch));
    });
    forward.push(reached);
  }
  const posterior = new Float64Array(soft.length);
  for (let step = steps - 1, later = fresh().fill(0, 0, 1); step >= 0; step--) {
    const earlier = fresh();
    const best = [-Infinity, -Infinity, -Infinity, -Infinity];
    for (let branch = 0; branch < next.length; branch++) {
      const onward = metric(step, branch) + later[next[branch]];
      earlier[branch >> 1] = Math.max(earlier[branch >> 1], onward);
      best[outputs[branch]] = Math.max(best[outputs[branch]], forward[step][branch >> 1] + onward);
    }
    posterior[2 * step] = Math.max(best[0], best[1]) - Math.max(best[2], best[3]);
    posterior[2 * step + 1] = Math.max(best[0], best[2]) - Math.max(best[1], best[3]);
    later = earlier;
  }
  return posterior;
}
