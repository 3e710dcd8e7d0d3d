import { dataBitsPerSymbol, dataFieldBits, dataSymbols, type Rate } from './rates.ts';
import { MAX_PSDU_BYTES, RATES, SERVICE_BITS, TAIL_BITS } from './rates.ts';
import { descramble, scramble } from './scrambler.ts';

/** What the SIGNAL field announces. */
export interface Header {
  rate: Rate;
  psduBytes: number;
}

export const SIGNAL_BITS = 24;
export const SIGNAL_RATE = RATES[0];

const RATE_BITS = 4;
const RESERVED_AT = 4;
const LENGTH_AT = 5;
const LENGTH_BITS = 12;
const PARITY_AT = 17;

function headerParity(bits: Uint8Array): number {
  let parity = 0;
  for (let i = 0; i < PARITY_AT; i++) parity ^= bits[i];
  return parity;
}

/** Builds the SIGNAL field at the start of `buffer`, one bit per byte. */
export function writeSignalField({ rate, psduBytes }: Header, buffer: Uint8Array): Uint8Array {
  if (!(psduBytes >= 1 && psduBytes <= MAX_PSDU_BYTES)) {
    throw new RangeError(`a PSDU has 1 to ${MAX_PSDU_BYTES} bytes, not ${psduBytes}`);
  }
  const bits = buffer.subarray(0, SIGNAL_BITS).fill(0);
  for (let i = 0; i < RATE_BITS; i++) bits[i] = (rate.signalCode >> (RATE_BITS - 1 - i)) & 1;
  for (let i = 0; i < LENGTH_BITS; i++) bits[LENGTH_AT + i] = (psduBytes >> i) & 1;
  bits[PARITY_AT] = headerParity(bits);
  return bits;
}

/** Undefined if the parity, the reserved bit, the rate or the length is not valid. */
export function readSignalField(bits: Uint8Array): Header | undefined {
  if (bits[PARITY_AT] !== headerParity(bits) || bits[RESERVED_AT] !== 0) return undefined;
  let code = 0;
  let psduBytes = 0;
  for (let i = 0; i < RATE_BITS; i++) code = (code << 1) | bits[i];
  for (let i = 0; i < LENGTH_BITS; i++) psduBytes |= bits[LENGTH_AT + i] << i;
  const rate = RATES.find(({ signalCode }) => signalCode === code);
  return rate && psduBytes > 0 ? { rate, psduBytes } : undefined;
}

/** Builds SERVICE, PSDU, tail and padding at the start of `buffer`, not yet scrambled. */
export function writeDataField(psdu: Uint8Array, rate: Rate, buffer: Uint8Array): Uint8Array {
  const bits = buffer.subarray(0, dataSymbols(rate, psdu.length) * dataBitsPerSymbol(rate)).fill(0);
  for (let i = 0; i < 8 * psdu.length; i++) bits[SERVICE_BITS + i] = (psdu[i >> 3] >> (i & 7)) & 1;
  return bits;
}

/** The tail stays zero, to return the encoder to state 0. */
export function scrambleDataField(bits: Uint8Array, psduBytes: number, scramblerState: number): void {
  scramble(bits, scramblerState);
  const end = dataFieldBits(psduBytes);
  bits.fill(0, end - TAIL_BITS, end);
}

/** The PSDU in a scrambled DATA field. Descrambles `bits` in place. */
export function readDataField(bits: Uint8Array, psduBytes: number): Uint8Array {
  descramble(bits);
  const psdu = new Uint8Array(psduBytes);
  for (let i = 0, at = SERVICE_BITS; i < psduBytes; i++) {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte |= bits[at++] << bit;
    psdu[i] = byte;
  }
  return psdu;
}
