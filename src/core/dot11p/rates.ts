import { BASEBAND_RATE_HZ, DATA_SUBCARRIERS, PREAMBLE_SAMPLES, SYMBOL_SAMPLES } from './ofdm.ts';

export type RateMbps = 3 | 4.5 | 6 | 9 | 12 | 18 | 24 | 27;

export interface Rate {
  mbps: RateMbps;
  /** R1 to R4 of the SIGNAL field, R1 highest. */
  signalCode: number;
  bitsPerSubcarrier: number;
  /** Which of the rate-1/2 code's bits A0 B0 A1 B1 … are sent; it repeats. */
  puncturing: readonly number[];
  /** The level at which the standard asks for a PER under 10 % with 1000-byte frames. */
  sensitivityDbm: number;
}

const HALF = [1, 1];
const TWO_THIRDS = [1, 1, 1, 0];
const THREE_QUARTERS = [1, 1, 1, 0, 0, 1];

/** The IEEE 802.11 OFDM PHY at 10 MHz channel spacing. */
export const RATES: readonly Rate[] = [
  { mbps: 3, signalCode: 0b1101, bitsPerSubcarrier: 1, puncturing: HALF, sensitivityDbm: -85 },
  { mbps: 4.5, signalCode: 0b1111, bitsPerSubcarrier: 1, puncturing: THREE_QUARTERS, sensitivityDbm: -84 },
  { mbps: 6, signalCode: 0b0101, bitsPerSubcarrier: 2, puncturing: HALF, sensitivityDbm: -82 },
  { mbps: 9, signalCode: 0b0111, bitsPerSubcarrier: 2, puncturing: THREE_QUARTERS, sensitivityDbm: -80 },
  { mbps: 12, signalCode: 0b1001, bitsPerSubcarrier: 4, puncturing: HALF, sensitivityDbm: -77 },
  { mbps: 18, signalCode: 0b1011, bitsPerSubcarrier: 4, puncturing: THREE_QUARTERS, sensitivityDbm: -73 },
  { mbps: 24, signalCode: 0b0001, bitsPerSubcarrier: 6, puncturing: TWO_THIRDS, sensitivityDbm: -69 },
  { mbps: 27, signalCode: 0b0011, bitsPerSubcarrier: 6, puncturing: THREE_QUARTERS, sensitivityDbm: -68 },
];

export const SERVICE_BITS = 16;
export const TAIL_BITS = 6;
export const MAX_PSDU_BYTES = 4095;

export function rateOf(rateMbps: RateMbps): Rate {
  const rate = RATES.find(({ mbps }) => mbps === rateMbps);
  if (rate) return rate;
  throw new RangeError(`802.11p has the rates ${RATES.map(({ mbps }) => mbps).join(', ')}, not ${rateMbps}`);
}

export const codedBitsPerSymbol = (rate: Rate): number => DATA_SUBCARRIERS * rate.bitsPerSubcarrier;

export const dataBitsPerSymbol = (rate: Rate): number =>
  (rate.mbps * 1e6 * SYMBOL_SAMPLES) / BASEBAND_RATE_HZ;

/** The bits of the DATA field without its padding. */
export const dataFieldBits = (psduBytes: number): number => SERVICE_BITS + 8 * psduBytes + TAIL_BITS;

export const dataSymbols = (rate: Rate, psduBytes: number): number =>
  Math.ceil(dataFieldBits(psduBytes) / dataBitsPerSymbol(rate));

/** The length of preamble, SIGNAL and DATA at 10 MS/s. */
export const airtimeSamples = (rate: Rate, psduBytes: number): number =>
  PREAMBLE_SAMPLES + SYMBOL_SAMPLES * (1 + dataSymbols(rate, psduBytes));

export function airtimeS(rateMbps: RateMbps, frameBytes: number): number {
  return airtimeSamples(rateOf(rateMbps), frameBytes) / BASEBAND_RATE_HZ;
}

export const MAX_DATA_SYMBOLS = dataSymbols(RATES[0], MAX_PSDU_BYTES);

/** The longest DATA field, padding included. */
export const MAX_FIELD_BITS = Math.max(
  ...RATES.map((rate) => dataSymbols(rate, MAX_PSDU_BYTES) * dataBitsPerSymbol(rate)),
);
