import type { Corrections, Gains, Tuning } from '../../core/calibration/corrections.ts';

export interface RadioIdentity {
  /** The daughterboard's serial, by which UHD names its own calibration files. */
  serial: string;
  /** For people, such as "X310 with UBX-160". */
  name: string;
  simulated: boolean;
}

export type Source =
  | { kind: 'off' }
  /** amplitude·exp(j2π·offsetHz·t), where 1 is full scale. */
  | { kind: 'tone'; offsetHz: number; amplitude: number }
  /** What the receiver hears is sent on unchanged. */
  | { kind: 'feed-through' };

/** `internal` joins transmitter and receiver inside the radio (UHD's CAL antenna); `ports` uses the connectors. */
export type Route = 'internal' | 'ports';

/** A radio as calibration drives it. It opens quiet. Calls are made one at a time. */
export interface CalibrationTarget {
  readonly identity: RadioIdentity;
  readonly sampleRateHz: number;
  /**
   * Sets each LO with no digital shift, so that 0 Hz in the samples is the LO. A receive LO beside the
   * transmit LO tells the two sides' lines apart. Resolves, once locked, with the frequencies read back.
   */
  tune(tuning: Tuning, route: Route): Promise<Tuning>;
  /** Resolves with the gains read back. */
  setGains(gains: Gains): Promise<Gains>;
  /** Always called again after `tune`, at which UHD puts its own tables back. */
  setCorrections(corrections: Corrections): Promise<void>;
  /** Goes on until the next call. */
  transmit(source: Source): Promise<void>;
  /** Unbroken I,Q pairs, 1 at full scale, all received after the last change took effect. */
  capture(samples: number): Promise<Float32Array>;
  /** Leaves the transmitter quiet. */
  close(): Promise<void>;
}
