const MCAP_MAGIC = [0x89, 0x4d, 0x43, 0x41, 0x50, 0x30, 0x0d, 0x0a];
/** The keys of the fields with which a GroundTruth or a SensorView can begin. */
const FIRST_KEYS = [0x0a, 0x12, 0x1a, 0x22, 0x2a, 0x3a];

/** An `.osi` file has no signature, but no text in any encoding begins with such a length and key. */
export function osiContainerOf(bytes: Uint8Array): 'osi' | 'mcap' | undefined {
  if (MCAP_MAGIC.every((byte, i) => bytes[i] === byte)) return 'mcap';
  if (bytes.length < 8 || bytes[3] !== 0 || !FIRST_KEYS.includes(bytes[4])) return undefined;
  // In UTF-16 or UTF-32 a zero follows, or a byte-order mark leads; a field's length is not zero.
  const isWideText = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[5] === 0 && bytes[7] === 0);
  return isWideText ? undefined : 'osi';
}
