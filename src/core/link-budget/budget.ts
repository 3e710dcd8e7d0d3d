import { powerToDb } from '../math/units.ts';

/** More than this into an RF input damages an X310's daughterboard. */
export const MAX_INPUT_DBM = -15;
/** An OFDM signal's peaks stand this far above its mean. */
export const CREST_DB = 10;
/** A signal counts as represented while it is this far above the rounding noise. */
export const FLOOR_MARGIN_DB = 10;
/** Under this the converter's noise, and not the scenario, may limit 64-QAM. */
const MIN_INPUT_SNR_DB = 35;
const BITS = { input: 14, output: 16 };

/** From modem to modem. A full scale is the level at the connector that is 0 dBFS, at a gain of 0 dB. */
export interface Bench {
  modemPowerDbm: number;
  inputAttenuatorDb: number;
  inputCableDb: number;
  rxGainDb: number;
  rxFullScaleDbm: number;
  txFullScaleDbm: number;
  txGainDb: number;
  outputCableDb: number;
  outputAttenuatorDb: number;
}

/** The rounding noise of I and Q in steps of Δ = 2 / 2^bits:  2·Δ²/12. */
export const roundingNoiseDbfs = (bits: number): number => powerToDb((2 / 2 ** bits) ** 2 / 6);

/**
 * The digital gain makes the whole bench, without a channel, 0 dB:
 *   G = input loss + output loss + (rxFullScale − rxGain) − (txFullScale + txGain).
 * The receiving modem then sees the sender's power less the scenario's path loss.
 */
export class LinkBudget {
  readonly inputDbm: number;
  readonly inputDbfs: number;
  readonly digitalGainDb: number;
  /** With less path loss the output clips; with more it is too near the rounding noise. */
  readonly leastLossDb: number;
  readonly mostLossDb: number;
  /** The level at each connector that is 0 dBFS, at the set gains. */
  readonly fullScaleDbm: { input: number; output: number };

  constructor(private readonly bench: Bench) {
    const input = bench.rxFullScaleDbm - bench.rxGainDb;
    const output = bench.txFullScaleDbm + bench.txGainDb;
    const inputLossDb = bench.inputAttenuatorDb + bench.inputCableDb;
    this.fullScaleDbm = { input, output };
    this.inputDbm = bench.modemPowerDbm - inputLossDb;
    this.inputDbfs = this.inputDbm - input;
    this.digitalGainDb = inputLossDb + bench.outputCableDb + bench.outputAttenuatorDb + input - output;
    this.leastLossDb = this.outputDbfs(0) + CREST_DB;
    this.mostLossDb = this.outputDbfs(0) - roundingNoiseDbfs(BITS.output) - FLOOR_MARGIN_DB;
  }

  get overload(): boolean {
    return this.inputDbm > MAX_INPUT_DBM;
  }

  get points(): { name: string; unit: 'dBm' | 'dBFS'; levels: [number, number] }[] {
    const { modemPowerDbm, outputCableDb, outputAttenuatorDb } = this.bench;
    const levels = (at: (lossDb: number) => number): [number, number] => [
      at(this.leastLossDb),
      at(this.mostLossDb),
    ];
    const receivedDbm = (lossDb: number): number =>
      this.outputDbm(lossDb) - outputCableDb - outputAttenuatorDb;
    return [
      { name: 'Sending modem', unit: 'dBm', levels: levels(() => modemPowerDbm) },
      { name: 'Radio input', unit: 'dBm', levels: levels(() => this.inputDbm) },
      { name: 'Input converter', unit: 'dBFS', levels: levels(() => this.inputDbfs) },
      { name: 'Output converter', unit: 'dBFS', levels: levels((lossDb) => this.outputDbfs(lossDb)) },
      { name: 'Radio output', unit: 'dBm', levels: levels((lossDb) => this.outputDbm(lossDb)) },
      { name: 'Receiving modem', unit: 'dBm', levels: levels(receivedDbm) },
    ];
  }

  get warnings(): string[] {
    const { inputDbm, inputDbfs } = this;
    const snrDb = inputDbfs - roundingNoiseDbfs(BITS.input);
    const more = (db: number): string => `${Math.ceil(db - 1e-9)} dB`;
    return [
      this.overload &&
        `the radio's input would get ${inputDbm.toFixed(1)} dBm, and more than ${MAX_INPUT_DBM} dBm damages it; ` +
          `add at least ${more(inputDbm - MAX_INPUT_DBM)} of attenuation before the modem sends`,
      inputDbfs > -CREST_DB &&
        `the input converter would clip at ${inputDbfs.toFixed(1)} dBFS; ` +
          `take ${more(inputDbfs + CREST_DB)} off the receive gain, or add as much attenuation`,
      snrDb < MIN_INPUT_SNR_DB &&
        `the input is only ${snrDb.toFixed(0)} dB above the converter's rounding noise; ` +
          `add ${more(MIN_INPUT_SNR_DB - snrDb)} of receive gain`,
    ].filter((warning) => warning !== false);
  }

  outputDbfs(lossDb: number): number {
    return this.inputDbfs - lossDb + this.digitalGainDb;
  }

  outputDbm(lossDb: number): number {
    return this.outputDbfs(lossDb) + this.fullScaleDbm.output;
  }
}
