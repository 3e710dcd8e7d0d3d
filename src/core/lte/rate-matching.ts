const COLUMNS = 32;
const NULL = -1;

/** TS 36.212, table 5.1.4-1. */
// prettier-ignore
const COLUMN_ORDER = [
  0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30,
  1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31,
];

/**
 * Sub-block interleaving and bit selection (TS 36.212, 5.1.4.1) with the whole circular buffer, as a table:
 * for each bit sent, its place in a `TurboCode` codeword.
 */
export function rateMatchingOrder(
  blockBits: number,
  sentBits: number,
  redundancyVersion = 0,
  fillerBits = 0,
): Int32Array {
  const rows = Math.ceil((blockBits + 4) / COLUMNS);
  const size = rows * COLUMNS;
  const dummies = size - (blockBits + 4);
  const place = (stream: number, padded: number): number => {
    const k = padded - dummies;
    return k < (stream < 2 ? fillerBits : 0) ? NULL : 3 * k + stream;
  };
  const buffer = new Int32Array(3 * size);
  for (let k = 0; k < size; k++) {
    const padded = COLUMN_ORDER[Math.floor(k / rows)] + COLUMNS * (k % rows);
    buffer[k] = place(0, padded);
    buffer[size + 2 * k] = place(1, padded);
    buffer[size + 2 * k + 1] = place(2, (padded + 1) % size);
  }
  const order = new Int32Array(sentBits);
  const start = rows * (2 * Math.ceil(buffer.length / (8 * rows)) * redundancyVersion + 2);
  for (let sent = 0, at = start; sent < sentBits; at++) {
    if (buffer[at % buffer.length] !== NULL) order[sent++] = buffer[at % buffer.length];
  }
  return order;
}
