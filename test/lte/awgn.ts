import { crc, writeCrc } from '../../src/core/lte/crc.ts';
import { TurboCode } from '../../src/core/lte/turbo-code.ts';
import { Random } from '../../src/core/math/random.ts';

/**
 * The share of wrong blocks with BPSK in white noise. `punctured` sends the two parity bits in turn, and
 * counts a CRC of 24 bits as overhead.
 */
export function blockErrorRate({ blockBits, iterations, punctured }, ebN0Db, blocks) {
  const code = new TurboCode(blockBits);
  const random = new Random('AWGN', blockBits);
  const [bits, decoded] = [new Uint8Array(blockBits), new Uint8Array(blockBits)];
  const codeword = new Uint8Array(code.codewordBits);
  const soft = new Float32Array(code.codewordBits);
  const sent = [...codeword.keys()].filter(
    (i) => !punctured || i >= 3 * blockBits || i % 3 !== 1 + (Math.floor(i / 3) % 2),
  );
  const rate = (blockBits - (punctured ? 24 : 0)) / sent.length;
  const variance = 1 / (2 * rate * 10 ** (ebN0Db / 10));
  let wrong = 0;
  for (let block = 0; block < blocks; block++) {
    for (let i = 0; i < blockBits; i++) bits[i] = random.uint32() >>> 31;
    writeCrc(bits, '24A');
    code.encode(bits, codeword);
    soft.fill(0);
    for (const i of sent)
      soft[i] = (2 * (1 - 2 * codeword[i] + Math.sqrt(variance) * random.normal())) / variance;
    code.decode(soft, decoded, iterations, punctured ? () => crc(decoded, '24A') === 0 : undefined);
    if (Buffer.compare(bits, decoded) !== 0) wrong++;
  }
  return wrong / blocks;
}
