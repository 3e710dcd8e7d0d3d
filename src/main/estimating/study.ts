import type { StudyAxis, StudyResult } from '../../api/estimate.ts';
import type { Tally } from './tally.ts';

export type Findings = Pick<StudyResult, 'figures' | 'plots' | 'warnings'>;

/** Adds one frame to a tally. It depends on the frame's number alone, and not on the frames before it. */
export type Simulation = (frame: number, tally: Tally) => void;

/** A Monte Carlo study. Its setup is plain data, which each worker thread is sent. */
export interface Study<Setup> {
  /** Frames that a thread takes at a time. It fixes the order of the sums, so it never depends on the threads. */
  batchFrames: number;
  frames(setup: Setup): number;
  prepare(setup: Setup): Simulation;
  summarise(setup: Setup, tally: Tally): Findings;
}

/** The names of the curves. */
export const RECEIVERS = {
  adaptive: 'Adaptive subspace',
  largest: 'Largest subspace',
  known: 'Known support',
  leastSquares: 'Least squares',
  perfect: 'Perfect knowledge',
};
export type Receiver = keyof typeof RECEIVERS;
export const WIENER_BOUND = 'Wiener bound';

export const MSE_AXIS: StudyAxis = { label: 'MSE', unit: 'dB' };
export const DOPPLER_AXIS: StudyAxis = { label: 'Doppler support ν', unit: 'cycles per symbol' };

/** 1, 2, … count */
export const countTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);
export const distinct = <Value>(values: readonly Value[]): Value[] => [...new Set(values)];
