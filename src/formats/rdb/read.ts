import type { FrameSink, PoseFrame } from '../../core/tracking/pose-frame.ts';
import { ByteQueue } from '../byte-queue.ts';
import { ENTRY, EXTENDED, MESSAGE, OBJECT, PACKAGES, RDB_MAGIC, SIGN } from './layout.ts';
import { readObject, readSign } from './objects.ts';

export const MAX_MESSAGE_BYTES = 16 * 2 ** 20;
/** Later versions may have longer headers. */
const MAX_HEADER_BYTES = 256;
/** They are walked anew for each piece that arrives. */
const MAX_ENTRIES = 16_384;

/** Where each entry begins and the message ends; or that it is not all here yet, or is no message. */
function walk(view: DataView): number[] | 'short' | 'garbage' {
  const size = (at: number): number => view.getUint32(at, true);
  if (view.byteLength < 2) return 'short';
  if (view.getUint16(MESSAGE.magic, true) !== RDB_MAGIC) return 'garbage';
  if (view.byteLength < MESSAGE.bytes) return 'short';
  let at = size(MESSAGE.headerSize);
  const end = at + size(MESSAGE.dataSize);
  const isTimed = Number.isFinite(view.getFloat64(MESSAGE.simTime, true));
  if (at < MESSAGE.bytes || at > MAX_HEADER_BYTES || end > MAX_MESSAGE_BYTES || !isTimed) return 'garbage';
  // Entries are checked as they come, so that a false header does not hold up what follows it.
  const starts = [at];
  while (at < end) {
    if (at + ENTRY.bytes > end || starts.length > MAX_ENTRIES) return 'garbage';
    if (at + ENTRY.bytes > view.byteLength) return 'short';
    const headerBytes = size(at + ENTRY.headerSize);
    if (headerBytes < ENTRY.bytes || headerBytes > MAX_HEADER_BYTES) return 'garbage';
    starts.push((at += headerBytes + size(at + ENTRY.dataSize)));
  }
  if (at > end) return 'garbage';
  return end > view.byteLength ? 'short' : starts;
}

/** Reads RDB from a stream that is cut anywhere. Each message with poses, or a frame's end, gives a frame. */
export class RdbReader {
  private readonly queue = new ByteQueue();
  private inGarbage = false;

  constructor(private readonly sink: FrameSink) {}

  /** A datagram that begins a message shows that the rest of the one before is lost. */
  pushDatagram(bytes: Uint8Array): void {
    if (this.queue.length > 0 && (bytes[0] | (bytes[1] << 8)) === RDB_MAGIC) {
      this.queue.drop(this.queue.length);
      this.sink.fault('an RDB message that is cut short');
    }
    this.push(bytes);
  }

  push(bytes: Uint8Array): void {
    const { queue } = this;
    queue.push(bytes);
    for (let starts; (starts = walk(queue.view)) !== 'short';) {
      if (starts === 'garbage') {
        if (!this.inGarbage) this.sink.fault('bytes that are no RDB message');
        const next = queue.bytes.indexOf(RDB_MAGIC & 0xff, 1);
        queue.drop(next < 0 ? queue.length : next);
      } else {
        this.read(queue.view, starts);
        queue.drop(starts[starts.length - 1]);
      }
      this.inGarbage = starts === 'garbage';
    }
  }

  private read(view: DataView, starts: number[]): void {
    const frame: PoseFrame = { timeS: view.getFloat64(MESSAGE.simTime, true), vehicles: [] };
    let ends = false;
    for (const [i, start] of starts.slice(0, -1).entries()) {
      const packageId = view.getUint16(start + ENTRY.packageId, true);
      ends ||= packageId === PACKAGES.endOfFrame;
      const isObject = packageId === PACKAGES.objectState;
      const step = view.getUint32(start + ENTRY.elementSize, true);
      if (step === 0 || (!isObject && packageId !== PACKAGES.trafficSign)) continue;
      if (step < (isObject ? OBJECT.bytes : SIGN.bytes)) {
        this.sink.fault(`RDB package ${packageId} with elements of only ${step} bytes`);
        continue;
      }
      const extended =
        (view.getUint16(start + ENTRY.flags, true) & EXTENDED) !== 0 && step >= OBJECT.extendedBytes;
      for (
        let at = start + view.getUint32(start + ENTRY.headerSize, true);
        at + step <= starts[i + 1];
        at += step
      ) {
        if (!isObject) readSign(view, at, frame);
        const fault = isObject && readObject(view, at, extended, frame);
        if (fault) this.sink.fault(fault);
      }
    }
    if (ends || frame.vehicles.length > 0 || frame.scenery) this.sink.frame(frame);
  }
}
