// pcap and pcapng, in either byte order. A new file header may come at any point, as when tcpdump restarts.
import { NEED_MORE, RecordDecoder } from '../decoder.ts';
import { readPacket } from './link-layers.ts';

export const PCAP_MAGIC = 0xa1b2c3d4;
const PCAP_NANO_MAGIC = 0xa1b23c4d;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const BLOCKS = { section: 0x0a0d0d0a, interface: 1, oldPacket: 2, simplePacket: 3, packet: 6 };
const OPTIONS = { resolution: 9, offset: 14 };
const MAX_PACKET_BYTES = 1 << 18;
const MAX_BLOCK_BYTES = 1 << 20;
const MAX_INTERFACES = 1024;
/** After damage, a record is believed only if its time is this near the last one's. */
const RESYNC_WITHIN_S = 86_400;

interface Interface {
  linkType: number;
  ticksPerSecond: number;
  offsetS: number;
}

export function beginsCapture(view: DataView, at = 0): boolean {
  if (at + 12 > view.byteLength) return false;
  const holds = (offset: number, magic: number): boolean =>
    view.getUint32(at + offset) === magic || view.getUint32(at + offset, true) === magic;
  return (
    holds(0, PCAP_MAGIC) ||
    holds(0, PCAP_NANO_MAGIC) ||
    (holds(0, BLOCKS.section) && holds(8, BYTE_ORDER_MAGIC))
  );
}

export class CaptureDecoder extends RecordDecoder {
  private kind: 'pcap' | 'pcapng' | undefined;
  private little = true;
  private interfaces: Interface[] = [];
  private lastSeconds = NaN;
  private isAdrift = false;

  protected read(bytes: Uint8Array, view: DataView, at: number): number {
    if (at + 12 > bytes.length) return NEED_MORE;
    if (beginsCapture(view, at)) return this.readFileHeader(view, at);
    if (!this.kind) return -1;
    const used = this.kind === 'pcap' ? this.readRecord(bytes, view, at) : this.readBlock(bytes, view, at);
    if (used !== NEED_MORE) this.isAdrift = used < 0;
    return used;
  }

  private readFileHeader(view: DataView, at: number): number {
    if (at + 24 > view.byteLength) return NEED_MORE;
    [this.interfaces, this.isAdrift, this.lastSeconds] = [[], false, NaN];
    if (view.getUint32(at) === BLOCKS.section) {
      this.kind = 'pcapng';
      this.little = view.getUint32(at + 8, true) === BYTE_ORDER_MAGIC;
      return this.blockLength(view, at);
    }
    this.kind = 'pcap';
    this.little = view.getUint8(at) !== 0xa1;
    const ticksPerSecond = view.getUint32(at, this.little) === PCAP_MAGIC ? 1e6 : 1e9;
    this.interfaces = [
      { linkType: view.getUint32(at + 20, this.little) & 0xffff, ticksPerSecond, offsetS: 0 },
    ];
    return 24;
  }

  private readRecord(bytes: Uint8Array, view: DataView, at: number): number {
    if (at + 16 > bytes.length) return NEED_MORE;
    const [{ linkType, ticksPerSecond }] = this.interfaces;
    const [seconds, ticks, kept, originalBytes] = [0, 4, 8, 12].map((i) =>
      view.getUint32(at + i, this.little),
    );
    const isSound =
      ticks <= ticksPerSecond && kept > 0 && kept <= originalBytes && originalBytes <= MAX_PACKET_BYTES;
    if (!isSound || (this.isAdrift && Math.abs(seconds - this.lastSeconds) > RESYNC_WITHIN_S)) return -1;
    if (at + 16 + kept > bytes.length) return NEED_MORE;
    this.lastSeconds = seconds;
    const timeS = seconds + ticks / ticksPerSecond;
    readPacket({ linkType, timeS, originalBytes, bytes: bytes.subarray(at + 16, at + 16 + kept) }, this.sink);
    return 16 + kept;
  }

  /** A block's length stands at both its ends. */
  private blockLength(view: DataView, at: number): number {
    const length = view.getUint32(at + 4, this.little);
    if (length < 12 || length % 4 !== 0 || length > MAX_BLOCK_BYTES) return -1;
    if (at + length > view.byteLength) return NEED_MORE;
    return view.getUint32(at + length - 4, this.little) === length ? length : -1;
  }

  private readBlock(bytes: Uint8Array, view: DataView, at: number): number {
    const word = (offset: number): number => view.getUint32(at + offset, this.little);
    const type = word(0);
    if (this.isAdrift && type !== BLOCKS.packet) return -1;
    const length = this.blockLength(view, at);
    if (length <= 0) return length;
    if (type === BLOCKS.interface && length >= 20) this.readInterface(view, at, at + length - 4);
    const isSimple = type === BLOCKS.simplePacket;
    if (!isSimple && type !== BLOCKS.packet && type !== BLOCKS.oldPacket) return length;
    const dataAt = isSimple ? 12 : 28;
    if (length < dataAt + 4) return -length;
    const source =
      this.interfaces[isSimple ? 0 : type === BLOCKS.packet ? word(8) : view.getUint16(at + 8, this.little)];
    const kept = isSimple ? Math.min(word(8), length - 16) : word(20);
    if (!source || dataAt + kept + 4 > length) return -length;
    const { linkType, ticksPerSecond, offsetS } = source;
    const timeS = isSimple ? NaN : offsetS + (word(12) * 2 ** 32 + word(16)) / ticksPerSecond;
    const packet = bytes.subarray(at + dataAt, at + dataAt + kept);
    readPacket({ linkType, timeS, bytes: packet, originalBytes: word(dataAt - 4) }, this.sink);
    return length;
  }

  private readInterface(view: DataView, start: number, end: number): void {
    const source = { linkType: view.getUint16(start + 8, this.little), ticksPerSecond: 1e6, offsetS: 0 };
    for (let at = start + 16; at + 8 <= end; at += 4 + ((view.getUint16(at + 2, this.little) + 3) & ~3)) {
      const code = view.getUint16(at, this.little);
      const power = view.getUint8(at + 4);
      if (code === OPTIONS.resolution)
        source.ticksPerSecond = power & 0x80 ? 2 ** (power & 0x7f) : 10 ** power;
      if (code === OPTIONS.offset && at + 12 <= end)
        source.offsetS = Number(view.getBigInt64(at + 4, this.little));
    }
    if (this.interfaces.length < MAX_INTERFACES) this.interfaces.push(source);
  }
}
