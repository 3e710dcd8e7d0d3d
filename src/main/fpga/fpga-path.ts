import { EventEmitter, once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { timeBasisOf } from '../../core/channel.ts';
import { toFrameWords } from '../../core/fpga/words.ts';
import { dbToAmplitude } from '../../core/math/units.ts';
import { BLOCK } from '../../formats/bridge/messages.ts';
import { ByteQueue } from '../../formats/byte-queue.ts';
import { readRecord, sizeOf, writeRecord } from '../../formats/stream/layout.ts';
import type { Address } from '../../formats/stream/messages.ts';
import type { Report } from '../engine/messages.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import type { SignalContext, SignalPath } from '../radios/signal-path.ts';
import { GainWatch } from '../radios/usrp/gain-watch.ts';
import type { UsrpSignal } from '../radios/usrp/usrp-path.ts';
import type { VirtualRadio } from '../radios/virtual/virtual-radio.ts';
import { bytesOf, viewOf } from '../../formats/bytes.ts';

/** To the bridge: a frame's words, or with none the clock's end. */
const HEADER = { magic: 'u32', wordPairs: 'u32', region: 'u64' } as const;
/** From the bridge: how many regions have begun, and the core's registers. */
const PROGRESS = { ...HEADER, lost: 'u32', late: 'u32', rejected: 'u32', fillWords: 'u32' } as const;
const PROGRESS_BYTES = sizeOf(PROGRESS);

/** Passes the coefficient stream on to the FPGA's block, whose count of regions is the radio's clock. */
export class FpgaPath extends EventEmitter<{ played: [] }> implements SignalPath {
  readonly endpoint: Endpoint;
  private readonly address: Address;
  private readonly socket: Socket;
  private readonly incoming = new ByteQueue();
  private readonly gains: GainWatch;
  private readonly amplitude: number;
  private readonly regionSamples: number;
  private playedRegions = 0;
  private sentRegions = 0;
  private untilRegion = 0;
  private core = { late: 0, rejected: 0 };

  private constructor(
    private readonly radio: VirtualRadio,
    setup: UsrpSignal,
    { plan, session }: SignalContext,
  ) {
    super();
    const [design] = plan.designs;
    this.endpoint = radio.endpoint;
    this.address = { link: 0, session };
    this.regionSamples = design.regionSamples;
    this.amplitude = dbToAmplitude(setup.digitalGainDb);
    this.gains = new GainWatch(timeBasisOf(design).functions, design, setup.mostLossDb);
    // The control thread hears of the bridge's end, and knows why.
    this.socket = connect(setup.socket).on('error', () => this.socket.destroy());
    this.socket.on('data', (chunk) => this.receive(chunk));
    radio.once('setup', () => radio.linkOf(this.address)?.playout.driveTo(0));
    radio.on('progress', () => this.forward());
  }

  static async open(radio: VirtualRadio, setup: UsrpSignal, context: SignalContext): Promise<FpgaPath> {
    const path = new FpgaPath(radio, setup, context);
    await once(path.socket, 'connect');
    return path;
  }

  async played(_link: number, beforeSample: number): Promise<void> {
    while (this.playedRegions * this.regionSamples < beforeSample) await once(this, 'played');
  }

  annotate(report: Report): void {
    this.gains.annotate(report);
  }

  /** The frames first, so that the clock never starts ahead of its lead. */
  private forward(): void {
    const playout = this.radio.linkOf(this.address)?.playout;
    if (!playout) return;
    this.socket.cork();
    this.sentRegions = Math.max(this.sentRegions, this.playedRegions);
    for (; this.sentRegions < playout.buffer.nextRegion; this.sentRegions++) {
      const frame = playout.buffer.frameOf(this.sentRegions);
      this.gains.note(frame);
      this.send(frame.region, toFrameWords(frame, this.amplitude));
    }
    if (this.untilRegion !== playout.clock.untilRegion)
      this.send((this.untilRegion = playout.clock.untilRegion));
    this.socket.uncork();
  }

  private send(region: number, words?: Int32Array): void {
    const header = Buffer.alloc(BLOCK.headerBytes);
    writeRecord(HEADER, { magic: BLOCK.magic, wordPairs: (words?.length ?? 0) / 2, region }, viewOf(header));
    this.socket.write(header);
    if (words) this.socket.write(bytesOf(words));
  }

  private receive(chunk: Uint8Array): void {
    const { incoming } = this;
    incoming.push(chunk);
    const whole = incoming.length - (incoming.length % PROGRESS_BYTES);
    if (whole === 0) return;
    const { region, lost, late, rejected } = readRecord(PROGRESS, incoming.view, whole - PROGRESS_BYTES);
    incoming.drop(whole);
    const playout = this.radio.linkOf(this.address)?.playout;
    if (!playout) return;
    const { faults } = playout;
    this.playedRegions = region;
    playout.driveTo(region);
    // The core's underruns include the regions for which the playout had no frame either.
    faults.lost = lost;
    faults.late += late - this.core.late;
    faults.rejected += rejected - this.core.rejected;
    this.core = { late, rejected };
    this.radio.release(this.address, region);
    this.emit('played');
  }
}
