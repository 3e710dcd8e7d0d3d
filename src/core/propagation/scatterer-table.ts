import type { VehicleBox } from '../scene/traffic.ts';
import type { LargeScaleFading } from './large-scale-fading.ts';

/** What only a discrete scatterer has. */
export interface Discrete {
  fading: LargeScaleFading;
  sumsLegs: boolean;
  vehicle: VehicleBox | undefined;
}

/** A point that scatters once. Amplitudes are at 1 m, relative to free space at 1 m. */
export interface Scatterer {
  x: number;
  y: number;
  z: number;
  amplitude: number;
  exponent: number;
  phaseCycles: number;
  /** The Rayleigh draw of a diffuse one, of unit mean power. */
  draw: number;
  discrete: Discrete | undefined;
}

/** Places in a row. */
export const X = 0;
export const Y = 1;
export const Z = 2;
export const AMPLITUDE = 3;
export const EXPONENT = 4;
export const PHASE_CYCLES = 5;
export const DRAW = 6;
export const IS_DISCRETE = 7;
export const ROW = 8;

/**
 * Scatterers by id, each in one cache line. As objects they would take four times the memory, and a survey would
 * wait for it, because V8 keeps each fraction on the heap.
 */
export class ScattererTable {
  count = 0;
  rows = new Float64Array(1024 * ROW);
  readonly discretes = new Map<number, Discrete>();

  add(scatterer: Scatterer): void {
    if (this.count * ROW === this.rows.length) {
      const full = this.rows;
      this.rows = new Float64Array(2 * full.length);
      this.rows.set(full);
    }
    this.set(this.count++, scatterer);
  }

  set(id: number, { x, y, z, amplitude, exponent, phaseCycles, draw, discrete }: Scatterer): void {
    this.rows.set([x, y, z, amplitude, exponent, phaseCycles, draw, discrete ? 1 : 0], id * ROW);
    if (discrete) this.discretes.set(id, discrete);
  }

  get(id: number): Scatterer {
    const [x, y, z, amplitude, exponent, phaseCycles, draw] = this.rows.subarray(id * ROW, (id + 1) * ROW);
    return { x, y, z, amplitude, exponent, phaseCycles, draw, discrete: this.discretes.get(id) };
  }
}
