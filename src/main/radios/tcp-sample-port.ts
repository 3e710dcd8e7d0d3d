import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import {
  encodeSampleMessage,
  SAMPLE_CODES,
  type SampleHeader,
  type SampleMessage,
  sampleMessages,
} from '../../formats/stream/sample-messages.ts';
import { errorCode } from '../files/file-error.ts';
import { type Endpoint, formatEndpoint } from './endpoint.ts';
import type { Exchange, SamplePort } from './sample-port.ts';

const PROBE_MS = 2000;

/** A radio in hardware has none, and refuses the connection or ignores it. */
export async function hasSamplePort(endpoint: Endpoint): Promise<boolean> {
  const socket = connect(endpoint);
  return once(socket, 'connect', { signal: AbortSignal.timeout(PROBE_MS) })
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** The sample port of a virtual radio in another process. */
export class TcpSamplePort implements SamplePort {
  private readonly replies: AsyncGenerator<SampleMessage>;

  private constructor(
    private readonly socket: Socket,
    private readonly radio: string,
    private readonly session: number,
  ) {
    this.replies = sampleMessages(socket);
    // A fault between two calls shows in the next one.
    socket.on('error', () => socket.destroy());
  }

  static async open(endpoint: Endpoint, session: number): Promise<TcpSamplePort> {
    const radio = formatEndpoint(endpoint);
    const socket = connect({ ...endpoint, noDelay: true });
    await once(socket, 'connect', { signal: AbortSignal.timeout(5000) }).catch((error: unknown) => {
      socket.destroy();
      throw new Error(`no radio answers at ${radio} (${errorCode(error)}); start one with "fadebench radio"`);
    });
    return new TcpSamplePort(socket, radio, session);
  }

  async exchange({ input, ...request }: Exchange): Promise<Float32Array> {
    const header = { ...request, code: SAMPLE_CODES.exchange, inputStart: input.start };
    return new Float32Array((await this.ask(header, input.pairs)).buffer);
  }

  async release(link: number, beforeSample: number): Promise<void> {
    await this.ask({ code: SAMPLE_CODES.release, link, outputStart: beforeSample });
  }

  async close(): Promise<void> {
    this.socket.destroy();
  }

  private async ask(header: Partial<SampleHeader>, payload?: Float32Array): Promise<Uint8Array> {
    this.socket.write(encodeSampleMessage({ ...header, session: this.session }, payload));
    const reply = await this.replies.next().catch(() => undefined);
    if (!reply || reply.done) throw new Error(`the radio at ${this.radio} has closed the connection`);
    if (reply.value.header.code === SAMPLE_CODES.done) return reply.value.payload;
    throw new Error(`the radio at ${this.radio} reports: ${new TextDecoder().decode(reply.value.payload)}`);
  }
}
