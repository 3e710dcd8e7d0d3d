import { codedBitsPerSymbol, dataBitsPerSymbol, type Rate } from './rates.ts';

/** The indices, among one symbol's rate-1/2 code bits, of those that puncturing keeps. */
export function keptBits(rate: Rate): Int32Array {
  const all = Int32Array.from({ length: 2 * dataBitsPerSymbol(rate) }, (_, index) => index);
  return all.filter((index) => rate.puncturing[index % rate.puncturing.length] === 1);
}

/**
 * Where the interleaver puts bit k of a symbol's N. With s = max(bits per subcarrier / 2, 1):
 * i = (N/16)·(k mod 16) + ⌊k/16⌋ and j = s·⌊i/s⌋ + (i + N − ⌊16i/N⌋) mod s.
 */
export function interleavedPosition(rate: Rate, k: number): number {
  const n = codedBitsPerSymbol(rate);
  const s = Math.max(rate.bitsPerSubcarrier / 2, 1);
  const i = (n / 16) * (k % 16) + Math.floor(k / 16);
  return s * Math.floor(i / s) + ((i + n - Math.floor((16 * i) / n)) % s);
}

const orders = new Map<Rate, Int32Array>();

/** Puncturing and interleaving in one table: for each bit of a symbol as sent, its rate-1/2 code bit. */
export function transmissionOrder(rate: Rate): Int32Array {
  const known = orders.get(rate);
  if (known) return known;
  const order = new Int32Array(codedBitsPerSymbol(rate));
  keptBits(rate).forEach((codeBit, k) => (order[interleavedPosition(rate, k)] = codeBit));
  orders.set(rate, order);
  return order;
}
