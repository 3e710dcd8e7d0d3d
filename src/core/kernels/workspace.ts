const PAGE_BYTES = 65536;
const ALIGNMENT_BYTES = 64;
const compiled = new Map<string, WebAssembly.Module>();

const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));

/** Whether this runtime knows all of a module's instructions. */
export const canRun = (wasmBase64: string): boolean => WebAssembly.validate(bytesOf(wasmBase64));

function compile(base64: string): WebAssembly.Module {
  let module = compiled.get(base64);
  if (!module) {
    module = new WebAssembly.Module(bytesOf(base64));
    compiled.set(base64, module);
  }
  return module;
}

/**
 * An instance of a SIMD kernel module with a memory of its own. Arrays made here are zeroed, and are
 * passed to kernels by `byteOffset`. The memory never grows, so they stay valid; pages that are never
 * touched cost nothing.
 */
export class Workspace<Kernels> {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  // The first page holds the module's constants.
  private usedBytes = PAGE_BYTES;

  constructor(wasmBase64: string, bytes: number) {
    const pages = Math.ceil(bytes / PAGE_BYTES) + 2;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.kernels = new WebAssembly.Instance(compile(wasmBase64), { env: { memory } }).exports as Kernels;
    this.buffer = memory.buffer;
  }

  f32(length: number): Float32Array {
    return new Float32Array(this.buffer, this.reserve(4 * length), length);
  }

  f64(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  i32(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length);
  }

  i16(length: number): Int16Array {
    return new Int16Array(this.buffer, this.reserve(2 * length), length);
  }

  u8(length: number): Uint8Array {
    return new Uint8Array(this.buffer, this.reserve(length), length);
  }

  /** A spare line after each array lets kernels finish on a whole vector. */
  private reserve(bytes: number): number {
    const offset = this.usedBytes;
    this.usedBytes += (Math.ceil(bytes / ALIGNMENT_BYTES) + 1) * ALIGNMENT_BYTES;
    if (this.usedBytes > this.buffer.byteLength) throw new RangeError('the kernel workspace is full');
    return offset;
  }
}
