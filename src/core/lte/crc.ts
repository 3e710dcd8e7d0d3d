export const CRC_BITS = 24;

/** The generators of TS 36.212, 5.1.1, without their highest term. */
const GENERATORS = { '24A': 0x864cfb, '24B': 0x800063 };

export type CrcType = keyof typeof GENERATORS;

/** Of bits that are one per byte. It is 0 for a block that ends in its own CRC. */
export function crc(bits: Uint8Array, type: CrcType): number {
  const generator = GENERATORS[type];
  let register = 0;
  for (let i = 0; i < bits.length; i++) {
    register = ((register << 1) & 0xffffff) ^ (-((register >> 23) ^ bits[i]) & generator);
  }
  return register;
}

/** Overwrites the last 24 bits of `block` with the CRC of those before them. */
export function writeCrc(block: Uint8Array, type: CrcType): void {
  const parity = crc(block.subarray(0, block.length - CRC_BITS), type);
  for (let i = 0; i < CRC_BITS; i++) block[block.length - 1 - i] = (parity >> i) & 1;
}
