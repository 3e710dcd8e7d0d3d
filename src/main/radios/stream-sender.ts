import { EventEmitter, once } from 'node:events';
import type { SocketAsPromised } from 'dgram-as-promised';
import type { Design } from '../../core/basis/design.ts';
import type { CoefficientFrame } from '../../core/basis/frame.ts';
import type { BasisFunctions } from '../../core/basis/time-basis.ts';
import { FrameEncoder } from '../../formats/stream/frame-codec.ts';
import {
  type Address,
  CLOCK_MODES,
  type ClockMode,
  decodeMessage,
  encodeMessage,
  type Status,
} from '../../formats/stream/messages.ts';
import { errorCode } from '../files/file-error.ts';
import { type Endpoint, formatEndpoint, udpSocketFor } from './endpoint.ts';
import { shakeHands } from './stream-handshake.ts';

const TICK_MS = 20;
/** Ticks are counted instead of time, so that a stall of this thread is not blamed on the radio. */
const PROBE_TICKS = 10;
const QUIET_TICKS = 50;
const SILENT_TICKS = 250;
const STUCK_TICKS = 300;

export interface StreamSettings extends Address {
  endpoint: Endpoint;
  design: Design;
  linkCount: number;
  clockMode: ClockMode;
  bufferRegions: number;
}

const NO_STATUS: Status = {
  ...{ epoch: 0, nextRegion: 0, limitRegion: 0, playedRegions: 0, gapRegions: 0, bufferFill: 0 },
  ...{ lost: 0, late: 0, duplicates: 0, reordered: 0, rejected: 0 },
};

/** Sends one link's frames to a radio. Emits `status`, `silent` after a second without, and `error` once it gives up. */
export class StreamSender extends EventEmitter<{ status: []; silent: []; error: [Error] }> {
  status = NO_STATUS;
  sentRegions = 0;
  resentRegions = 0;
  private readonly encoder: FrameEncoder;
  private readonly timer = setInterval(() => this.tick(), TICK_MS);
  private clock = { epoch: 0, fromRegion: 0, untilRegion: 0 };
  private flushedRegions = 0;
  private resentBefore = 0;
  private silentTicks = 0;
  private stuckTicks = 0;

  private constructor(
    private readonly udp: SocketAsPromised,
    private readonly settings: StreamSettings,
    /** As many as the radio has granted. */
    readonly bufferRegions: number,
  ) {
    super();
    this.encoder = new FrameEncoder({ ...settings.design, ...settings }, bufferRegions);
    udp.socket.on('message', (datagram) => this.receive(datagram));
    this.sendClock();
  }

  static async open(settings: StreamSettings, basis: BasisFunctions): Promise<StreamSender> {
    const { endpoint, design, linkCount, bufferRegions, clockMode } = settings;
    const udp = udpSocketFor(endpoint.host);
    try {
      // Once connected, it sends without a look-up, and hears only the radio.
      udp.socket.connect(endpoint.port, endpoint.host);
      await once(udp.socket, 'connect');
      const setup = { ...design, linkCount, bufferRegions, clockMode: CLOCK_MODES[clockMode] };
      return new StreamSender(udp, settings, await shakeHands(udp.socket, settings, setup, basis));
    } catch (error) {
      await udp.close();
      const [radio, code] = [formatEndpoint(endpoint), errorCode(error)];
      const message = code
        ? `no radio answers at ${radio} (${code}); check the address, or start one with "fadebench radio"`
        : `the radio at ${radio} ${(error as Error).message}`;
      throw new Error(message, { cause: error });
    }
  }

  get hasRoom(): boolean {
    const { limitRegion, nextRegion } = this.status;
    return this.sentRegions < Math.min(limitRegion, nextRegion + this.bufferRegions);
  }

  /** Frames come in order from region 0, while `hasRoom`. A `flush` follows in the same turn. */
  queue(frame: CoefficientFrame): void {
    this.encoder.encode(frame);
    this.sentRegions++;
  }

  /** Frames leave back to back, since waking the radio for each costs more than computing it. */
  flush(): void {
    while (this.flushedRegions < this.sentRegions) this.transmit(this.flushedRegions++);
  }

  /** `fromRegion` begins now, unless the clock already runs from it. */
  setClock(fromRegion: number, untilRegion: number): void {
    this.clock = { epoch: this.clock.epoch + 1, fromRegion, untilRegion };
    this.sendClock();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    const datagram = encodeMessage('close', this.settings, {});
    await new Promise((resolve) => this.udp.socket.send(datagram, resolve));
    await this.udp.close();
  }

  private sendClock(): void {
    this.udp.socket.send(encodeMessage('clock', this.settings, this.clock));
  }

  private resend(from: number, before: number): void {
    for (let region = from; region < before; region++, this.resentRegions++) this.transmit(region);
  }

  private transmit(region: number): void {
    for (const datagram of this.encoder.datagramsOf(region)) this.udp.socket.send(datagram);
  }

  private fail(cause: string): void {
    this.emit('error', new Error(`the radio at ${formatEndpoint(this.settings.endpoint)} ${cause}`));
  }

  private receive(datagram: Uint8Array): void {
    const message = decodeMessage(datagram);
    if (message?.type !== 'status' || message.session !== this.settings.session) return;
    const status = message.body;
    const { nextRegion, playedRegions } = this.status;
    if (status.nextRegion < nextRegion || status.playedRegions < playedRegions) return;
    this.silentTicks = 0;
    if (status.nextRegion > nextRegion) this.stuckTicks = 0;
    this.status = status;
    const gapEnd = Math.min(status.nextRegion + status.gapRegions, this.sentRegions);
    if (status.gapRegions > 0 && gapEnd > this.resentBefore) {
      this.resend(Math.max(status.nextRegion, this.resentBefore), gapEnd);
      this.resentBefore = gapEnd;
    }
    this.emit('status');
  }

  /** The clock message doubles as the call for a status. */
  private tick(): void {
    if (++this.silentTicks === QUIET_TICKS) this.emit('silent');
    if (this.silentTicks === SILENT_TICKS) this.fail('has stopped answering');
    const { nextRegion, gapRegions } = this.status;
    this.stuckTicks = nextRegion < this.sentRegions ? this.stuckTicks + 1 : 0;
    if (this.stuckTicks === STUCK_TICKS && this.silentTicks < SILENT_TICKS) {
      this.fail('answers, but gets no frames; does the network pass datagrams of 1440 bytes?');
    }
    // The radio cannot know that the newest frames are missing until a later one arrives.
    if (gapRegions === 0 && this.stuckTicks > 0 && this.stuckTicks % PROBE_TICKS === 0) {
      this.resend(this.sentRegions - 1, this.sentRegions);
    }
    if (this.stuckTicks > 1) this.resentBefore = 0;
    this.sendClock();
  }
}
