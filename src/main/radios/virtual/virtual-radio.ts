import type { RemoteInfo } from 'node:dgram';
import { EventEmitter } from 'node:events';
import type { SocketAsPromised } from 'dgram-as-promised';
import {
  type Address,
  type Body,
  decodeMessage,
  encodeMessage,
  type Message,
  RESULTS,
  type Setup,
  STREAM_VERSION,
} from '../../../formats/stream/messages.ts';
import { type Endpoint, udpSocketFor } from '../endpoint.ts';
import { FLOATING_POINT, type RadioLink } from './radio-link.ts';

const TICK_MS = 10;
/** After this long a silence, another sender may take over. */
const ABANDONED_MS = 2000;
const SOCKET_BYTES = 4 * 2 ** 20;
/** What a datagram takes of the socket's buffer, with the kernel's overhead and a margin. */
const BYTES_PER_DATAGRAM = 4608;

interface Connection {
  link: RadioLink;
  peer: RemoteInfo;
  statusDue: boolean;
  /** The `nextRegion` of the last status. */
  confirmedRegions: number;
}

/** Whether the sender needs a status before the next tick: to fill a gap, or before its window runs out. */
function isUrgent({ link, confirmedRegions }: Connection): boolean {
  const { buffer, windowRegions } = link.playout;
  const window = Math.min(windowRegions, link.setup.bufferRegions);
  return buffer.gapRegions > 0 || buffer.nextRegion - confirmedRegions >= window / 4;
}

/** The receiving end of the coefficient stream. Emits `progress` whenever more may have been played. */
export class VirtualRadio extends EventEmitter<{ progress: []; setup: [link: number, setup: Setup] }> {
  /** While above 0, played frames are kept until a sample port releases them. */
  samplePorts = 0;
  linkKind = FLOATING_POINT;
  private session = 0;
  private heardMs = 0;
  private turnPending = false;
  private readonly connections = new Map<number, Connection>();
  private readonly timer = setInterval(() => this.endTurn(), TICK_MS);

  private constructor(
    private readonly udp: SocketAsPromised,
    readonly endpoint: Endpoint,
  ) {
    super();
    udp.socket.on('message', (datagram, peer) => this.receive(datagram, peer));
  }

  /** Port 0 takes a free one. */
  static async open({ host, port }: Endpoint): Promise<VirtualRadio> {
    const udp = udpSocketFor(host);
    const bound = await udp.bind({ address: host, port }).catch(async (error: unknown) => {
      await udp.close();
      throw error;
    });
    try {
      udp.socket.setRecvBufferSize(SOCKET_BYTES);
    } catch {
      // The system keeps its own size, and senders are granted a smaller window.
    }
    return new VirtualRadio(udp, { host, port: bound.port });
  }

  linkOf({ session, link }: Address): RadioLink | undefined {
    return session === this.session ? this.connections.get(link)?.link : undefined;
  }

  release({ link }: Address, region: number): void {
    const connection = this.connections.get(link);
    if (!connection) return;
    connection.link.playout.release(region);
    connection.statusDue = true;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.connections.clear();
    this.emit('progress');
    await this.udp.close();
  }

  private receive(datagram: Uint8Array, peer: RemoteInfo): void {
    const message = decodeMessage(datagram);
    if (!message) return this.connections.forEach(({ link }) => link.playout.faults.rejected++);
    if (message.type === 'reply' || message.type === 'status') return;
    if (message.type === 'other-version') {
      return this.reply(message, peer, { result: RESULTS.version }, `it speaks version ${STREAM_VERSION}`);
    }
    if (message.type === 'setup') return this.setUp(message, message.body, peer);
    const connection = message.session === this.session ? this.connections.get(message.link) : undefined;
    if (connection?.peer.address === peer.address) this.obey(message, connection);
    else if (message.type === 'basis')
      this.reply(message, peer, { result: RESULTS.noSession }, 'no such session');
  }

  private obey(message: Message, connection: Connection): void {
    const { link, peer } = connection;
    this.heardMs = performance.now();
    if (message.type === 'basis') {
      link.acceptBasis(message.body.firstWord, message.payload);
      return this.confirm(message, link, peer);
    }
    if (message.type === 'close') this.connections.delete(message.link);
    else if (!link.hasBasis) link.playout.faults.rejected++;
    else if (message.type === 'clock') link.playout.setClock(message.body, this.heardMs);
    else if (message.type === 'frame') link.playout.accept(message.body, message.payload, this.heardMs);
    connection.statusDue = true;
    if (message.type !== 'frame' || isUrgent(connection)) this.endTurnSoon();
  }

  private setUp(address: Address, setup: Setup, peer: RemoteInfo): void {
    const problem =
      address.link < setup.linkCount ? this.linkKind.problemWith(setup) : 'link must be below linkCount';
    if (problem) return this.reply(address, peer, { result: RESULTS.unsupported }, problem);
    if (address.session !== this.session) {
      if (this.connections.size > 0 && performance.now() - this.heardMs < ABANDONED_MS) {
        return this.reply(address, peer, { result: RESULTS.busy }, 'another run is using it');
      }
      this.connections.clear();
      this.session = address.session;
    }
    this.heardMs = performance.now();
    let link = this.linkOf(address);
    if (!link) {
      link = this.linkKind.make(
        setup,
        this.udp.socket.getRecvBufferSize() / BYTES_PER_DATAGRAM,
        address.link,
      );
      this.connections.set(address.link, { link, peer, statusDue: false, confirmedRegions: 0 });
      this.emit('setup', address.link, link.setup);
    }
    this.confirm(address, link, peer);
  }

  private confirm(address: Address, { basisWords, setup }: RadioLink, peer: RemoteInfo): void {
    this.reply(address, peer, { result: RESULTS.accepted, basisWords, bufferRegions: setup.bufferRegions });
  }

  private reply(address: Address, peer: RemoteInfo, body: Partial<Body<'reply'>>, text = ''): void {
    this.send(encodeMessage('reply', address, body, Buffer.from(text)), peer);
  }

  private send(datagram: Uint8Array, { port, address }: RemoteInfo): void {
    // Port 0 means that the sender takes no answers.
    if (port > 0) this.udp.socket.send(datagram, port, address);
  }

  /** One status answers all that arrives in one turn of the event loop. */
  private endTurnSoon(): void {
    if (this.turnPending) return;
    this.turnPending = true;
    setImmediate(() => this.endTurn());
  }

  private endTurn(): void {
    this.turnPending = false;
    for (const [link, connection] of this.connections) {
      const { playout } = connection.link;
      playout.advance(performance.now());
      if (this.samplePorts === 0) playout.release(Infinity);
      if (!connection.statusDue) continue;
      connection.statusDue = false;
      connection.confirmedRegions = playout.buffer.nextRegion;
      this.send(encodeMessage('status', { link, session: this.session }, playout.status), connection.peer);
    }
    this.emit('progress');
  }
}
