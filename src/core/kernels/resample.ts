import wasm from './generated/resample.ts';
import { Workspace } from './workspace.ts';

interface Kernels {
  resample(
    input: number,
    output: number,
    count: number,
    start: number,
    step: number,
    table: number,
    tapCount: number,
    phaseBits: number,
  ): void;
}

const BLOCK_SAMPLES = 2048;
const TAPS_PER_LOOP = 8;
/** Rows of the table per sample at the lower rate. Interpolating between them errs by under −90 dB. */
const MIN_PHASES = 256;

/** y[n] = Σ x[m]·response(n·step − m), from a polyphase table, for signals of any length. */
export class ResampleKernel {
  private readonly kernels: Kernels;
  private readonly tapCount: number;
  private readonly phaseBits: number;
  private readonly blockOutputs: number;
  private readonly table: Float32Array;
  private readonly inputBlock: Float32Array;
  private readonly outputBlock: Float32Array;

  /** `response` is zero from `halfWidth` on. All three are in input samples. */
  constructor(
    private readonly step: number,
    response: (offset: number) => number,
    halfWidth: number,
  ) {
    const tapCount = TAPS_PER_LOOP * Math.ceil((2 * halfWidth) / TAPS_PER_LOOP);
    this.tapCount = tapCount;
    this.phaseBits = Math.max(0, Math.ceil(Math.log2(MIN_PHASES / Math.max(1, step))));
    this.blockOutputs = Math.ceil(BLOCK_SAMPLES / Math.max(1, step));
    const phases = 2 ** this.phaseBits;
    const tableTaps = (phases + 1) * tapCount;
    const blockInputs = Math.ceil(this.blockOutputs * step) + tapCount + 2;

    const workspace = new Workspace<Kernels>(wasm, 8 * (tableTaps + blockInputs + this.blockOutputs));
    this.kernels = workspace.kernels;
    this.table = workspace.f32(2 * tableTaps);
    this.inputBlock = workspace.f32(2 * blockInputs);
    this.outputBlock = workspace.f32(2 * this.blockOutputs);
    for (let phase = 0, at = 0; phase <= phases; phase++) {
      for (let tap = 0; tap < tapCount; tap++, at += 2) {
        this.table[at] = this.table[at + 1] = response(phase / phases + tapCount / 2 - 1 - tap);
      }
    }
  }

  /** Fills `output`. The input counts as zero beyond both its ends. */
  run(input: Float32Array, output: Float32Array): void {
    const { step, tapCount, inputBlock, outputBlock } = this;
    const total = output.length >> 1;
    for (let done = 0; done < total; done += this.blockOutputs) {
      const count = Math.min(this.blockOutputs, total - done);
      const centre = Math.floor(done * step);
      this.loadBlock(input, centre - tapCount / 2 + 1);
      this.kernels.resample(
        inputBlock.byteOffset,
        outputBlock.byteOffset,
        count,
        done * step - centre,
        step,
        this.table.byteOffset,
        tapCount,
        this.phaseBits,
      );
      output.set(outputBlock.subarray(0, 2 * count), 2 * done);
    }
  }

  private loadBlock(input: Float32Array, firstSample: number): void {
    const { inputBlock } = this;
    const present = input.subarray(Math.max(0, 2 * firstSample), 2 * firstSample + inputBlock.length);
    if (present.length < inputBlock.length) inputBlock.fill(0);
    inputBlock.set(present, Math.max(0, -2 * firstSample));
  }
}
