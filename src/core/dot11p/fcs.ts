export const FCS_BYTES = 4;

const REFLECTED_POLYNOMIAL = 0xedb88320;
const BYTE_REMAINDERS = Int32Array.from({ length: 256 }, (_, remainder) => {
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? REFLECTED_POLYNOMIAL : 0);
  return remainder;
});

/** The CRC-32 of all but the last four bytes. */
function checksum(psdu: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < psdu.length - FCS_BYTES; i++)
    crc = (crc >>> 8) ^ BYTE_REMAINDERS[(crc ^ psdu[i]) & 0xff];
  return ~crc;
}

/** Sets the last four bytes to the frame check sequence. */
export function writeFcs(psdu: Uint8Array): void {
  const crc = checksum(psdu);
  for (let i = 0; i < FCS_BYTES; i++) psdu[psdu.length - FCS_BYTES + i] = crc >>> (8 * i);
}

export function hasValidFcs(psdu: Uint8Array): boolean {
  if (psdu.length <= FCS_BYTES) return false;
  let sent = 0;
  for (let i = 0; i < FCS_BYTES; i++) sent |= psdu[psdu.length - FCS_BYTES + i] << (8 * i);
  return sent === checksum(psdu);
}
