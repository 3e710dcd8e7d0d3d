/** The bytes of a stream that have come and are not yet read. */
export class ByteQueue {
  private store = new Uint8Array(1 << 16);
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  /** Valid until the next `push`. */
  get bytes(): Uint8Array {
    return this.store.subarray(this.start, this.end);
  }

  get view(): DataView {
    return new DataView(this.store.buffer, this.start, this.length);
  }

  push(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.store.length) {
      const { bytes } = this;
      const needed = bytes.length + chunk.length;
      if (2 * needed > this.store.length) this.store = new Uint8Array(2 * needed);
      this.store.set(bytes);
      [this.start, this.end] = [0, bytes.length];
    }
    this.store.set(chunk, this.end);
    this.end += chunk.length;
  }

  drop(count: number): void {
    this.start += count;
  }
}
