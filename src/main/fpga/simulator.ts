import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { join } from 'node:path';
import type { Core, CoreCounts } from '../../core/fpga/core.ts';
import { type CoreBuild, type CoreLimits, limitsOf, loadingClocksOf } from '../../core/fpga/sizes.ts';
import { ByteQueue } from '../../formats/byte-queue.ts';
import { programName } from '../system/names.ts';
import { makeTarget } from './build.ts';
import { bytesOf } from '../../formats/bytes.ts';

/** The requests of hardware/fpga/sim/main.cpp. */
export const REQUESTS = {
  ...{ write: 1, read: 2, frames: 3, filter: 4, idle: 5 },
  ...{ reset: 6, stall: 7, timing: 8, forget: 9 },
};

export const REGISTERS = {
  ...{ version: 0x00, maxTaps: 0x04, maxDimensions: 0x08, maxRegionSamples: 0x0c, maxDelay: 0x10 },
  ...{ clocks: 0x14, fifoWords: 0x18, bypass: 0x20, clear: 0x24, taps: 0x28, dimensions: 0x2c },
  ...{ regionSamples: 0x30, untilRegion: 0x34, basisAddress: 0x38, basisData: 0x3c, playedRegions: 0x40 },
  ...{ fillWords: 0x44, underruns: 0x48, late: 0x4c, rejected: 0x50, inputClipped: 0x54 },
  ...{ outputClipped: 0x58, inputPower: 0x5c, outputPower: 0x60 },
};
type Register = keyof typeof REGISTERS;
const COUNTS = ['playedRegions', 'underruns', 'late', 'rejected', 'inputClipped', 'outputClipped'] as const;

/** The Verilated core, in a process that ends when its input closes. */
export class SimulatedCore implements Core {
  readonly limits: CoreLimits;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly exited: Promise<void>;
  private readonly answers = new ByteQueue();
  private readonly waiting: { resolve(words: Int32Array): void; reject(error: Error): void }[] = [];
  private failure: Error | undefined;
  private loadingClocks = 0;

  /** `program` is what `build` gives. */
  constructor(program: string, build: CoreBuild) {
    this.limits = limitsOf(build);
    const child = (this.child = spawn(program, { detached: true, windowsHide: true }));
    let log = '';
    child.stdin.on('error', () => undefined);
    child.stderr.on('data', (text) => (log += text));
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    child.on('error', (error) => (log += error.message));
    this.exited = new Promise<void>((resolve) => child.on('close', () => resolve())).then(() => {
      this.failure = new Error(`the FPGA simulator has ended${log && `: ${log.trim()}`}`);
      for (const { reject } of this.waiting.splice(0)) reject(this.failure);
    });
  }

  /** Does nothing if the program is up to date. */
  static async build(build: CoreBuild): Promise<string> {
    return join(await makeTarget('simulator', build), programName('simulator'));
  }

  load(taps: number, basis: Int32Array[]): void {
    const shape = { taps, dimensions: basis.length, regionSamples: basis[0].length };
    for (const [name, value] of Object.entries(shape)) this.write(name as Register, value);
    basis.forEach((words, d) => {
      this.write('basisAddress', d << 16);
      this.tell([REQUESTS.write, REGISTERS.basisData], words);
    });
    this.loadingClocks = loadingClocksOf(shape);
    this.clear();
  }

  clear(): void {
    // Words that have not reached the port yet go too.
    this.tell([REQUESTS.forget]);
    this.write('clear', 1);
  }

  queueFrames(words: Int32Array): void {
    this.tell([REQUESTS.frames], words);
  }

  /** Gives the first frame the time to load, as the lead does on a bench. */
  runUntil(region: number): void {
    this.tell([REQUESTS.idle, this.loadingClocks]);
    this.write('untilRegion', region);
  }

  setBypass(on: boolean): void {
    this.write('bypass', Number(on));
  }

  filter(samples: Int32Array): Promise<Int32Array> {
    return this.ask([REQUESTS.filter, samples.length], samples);
  }

  async counts(): Promise<CoreCounts> {
    const entries = await Promise.all(COUNTS.map(async (name) => [name, await this.read(name)]));
    return Object.fromEntries(entries) as CoreCounts;
  }

  async close(): Promise<void> {
    this.child.kill();
    await this.exited;
  }

  write(register: Register, value: number): void {
    this.tell([REQUESTS.write, REGISTERS[register], value]);
  }

  async read(register: Register): Promise<number> {
    return (await this.ask([REQUESTS.read, REGISTERS[register]]))[0] >>> 0;
  }

  ask(head: number[], payload?: Int32Array): Promise<Int32Array> {
    if (this.failure) return Promise.reject(this.failure);
    const request = new Int32Array(1 + head.length + (payload?.length ?? 0));
    request.set([request.length - 1, ...head]);
    if (payload) request.set(payload, 1 + head.length);
    this.child.stdin.write(bytesOf(request));
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** A failure shows in the next answer that is waited for. */
  private tell(head: number[], payload?: Int32Array): void {
    this.ask(head, payload).catch(() => undefined);
  }

  private receive(chunk: Uint8Array): void {
    const { answers } = this;
    for (answers.push(chunk); answers.length >= 4;) {
      const end = 4 + 4 * answers.view.getUint32(0, true);
      if (answers.length < end) return;
      this.waiting.shift()?.resolve(new Int32Array(answers.bytes.slice(4, end).buffer));
      answers.drop(end);
    }
  }
}
