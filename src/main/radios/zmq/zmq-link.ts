import { Pull, Push, Reply, Request } from 'zeromq';
import { InputError } from '../../../core/input-error.ts';
import { errorCode } from '../../files/file-error.ts';
import type { ZmqAddress } from '../address.ts';
import { Peer } from './peer.ts';
import { bytesOf } from '../../../formats/bytes.ts';

/** srsRAN 4G's longest message is 3,072,000 samples. */
const MAX_MESSAGE_BYTES = 64 * 2 ** 20;
const QUEUED_MESSAGES = 4;
/** For the last samples to reach the receiver after the run's end. */
const LINGER_MS = 5000;
/** One byte, as srsRAN sends it. GNU Radio's sink then gives what it has. */
const REQUEST = Buffer.of(0);

/** One link's two sockets. Both kinds of pair hold the sender back, so no sample is dropped. */
export class ZmqLink {
  private readonly input: Request | Pull;
  private readonly output: Reply | Push;
  private readonly sender: Peer;
  private readonly receiver: Peer;

  constructor(
    private readonly addresses: ZmqAddress['links'][number],
    { pattern, timeoutS }: ZmqAddress,
    on: ConstructorParameters<typeof Peer>[3],
  ) {
    const asks = pattern === 'req-rep';
    const limits = { maxMessageSize: MAX_MESSAGE_BYTES, receiveHighWaterMark: QUEUED_MESSAGES, linger: 0 };
    const queue = { sendHighWaterMark: QUEUED_MESSAGES, linger: 0 };
    this.input = asks ? new Request(limits) : new Pull(limits);
    this.output = asks ? new Reply({ ...queue, maxMessageSize: 1024 }) : new Push(queue);
    const sender = {
      ...{ name: `the sender at ${addresses.in}`, type: asks ? 'REP' : 'PUSH' },
      whenAbsent: 'is not there; start it, with its sink bound to that address',
      whenIdle: 'is connected, but gives no samples; is it running, or does it wait for samples itself?',
    };
    const receiver = {
      ...{ name: `the receiver at ${addresses.out}`, type: asks ? 'REQ' : 'PULL' },
      whenAbsent: 'has not connected; start it, with its source connecting to that address',
      whenIdle: 'is connected, but takes no samples; is it running?',
    };
    this.sender = new Peer(this.input, sender, timeoutS, on);
    this.receiver = new Peer(this.output, receiver, timeoutS, on);
  }

  get closed(): boolean {
    return this.input.closed;
  }

  get ended(): Promise<unknown> {
    return Promise.all([this.sender.ended, this.receiver.ended]);
  }

  async open(): Promise<void> {
    const { addresses } = this;
    let doing = `listen on ${addresses.out}`;
    try {
      await this.output.bind(addresses.out);
      doing = `connect to ${addresses.in}`;
      this.input.connect(addresses.in);
    } catch (error) {
      const message = `ZMQ cannot ${doing}: ${(error as Error).message}`;
      const isBadAddress = ['EADDRINUSE', 'EADDRNOTAVAIL', 'EACCES'].includes(errorCode(error));
      throw isBadAddress ? new InputError(message, { key: '--radio' }) : new Error(message, { cause: error });
    }
  }

  /** Float32 pairs, as many as the sender likes. */
  async receive(): Promise<Uint8Array> {
    const { input } = this;
    const next = input instanceof Request ? input.send(REQUEST).then(() => input.receive()) : input.receive();
    const parts = await this.sender.waitFor(next);
    if (parts.length === 1 && parts[0].length % 8 === 0) return parts[0];
    const what = parts.length > 1 ? `a message of ${parts.length} parts` : `${parts[0].length} bytes`;
    throw new Error(
      `the sender at ${this.addresses.in} sent ${what}, not float32 I,Q pairs; use complex items, without tags`,
    );
  }

  /** The socket may keep `pairs`. GNU Radio asks for a count of items; any other request gets all there is. */
  async send(pairs: Float32Array): Promise<void> {
    const { output, receiver } = this;
    for (let rest = bytesOf(pairs); rest.length > 0;) {
      const [request] = output instanceof Reply ? await receiver.waitFor(output.receive()) : [];
      const bytes = request?.length === 4 ? 8 * request.readUInt32LE() : rest.length;
      if (receiver.hasGone) throw new Error(receiver.cause);
      await receiver.waitFor(output.send(rest.subarray(0, bytes)));
      rest = rest.subarray(bytes);
    }
  }

  close(flush: boolean): void {
    if (this.closed) return;
    if (flush) this.output.linger = LINGER_MS;
    this.sender.close();
    this.receiver.close();
  }
}
