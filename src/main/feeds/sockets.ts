import { connect, type Socket } from 'node:net';
import { InputError } from '../../core/input-error.ts';
import { errorCode } from '../files/file-error.ts';
import { explainListenError } from '../listen-error.ts';
import { udpSocketFor } from '../radios/endpoint.ts';
import { RateLimit } from '../rate-limit.ts';
import { type FeedSink, formatAddress, type NetworkAddress, type PoseFeed } from './pose-feed.ts';

/** A first frame with all its scenery comes in one burst. */
const RECEIVE_BUFFER_BYTES = 8 * 2 ** 20;
const RETRY_MS = 250;
const KEEP_ALIVE_MS = 2000;
const MAX_DATAGRAMS_PER_S = 20_000;

interface DatagramReader {
  pushDatagram(bytes: Uint8Array): void;
}

/** Passes datagrams on. Each that comes too fast is a fault, and is not decoded. */
export function withinRate(
  reader: DatagramReader,
  sink: Pick<FeedSink, 'fault'>,
): (datagram: Uint8Array) => void {
  const rate = new RateLimit(MAX_DATAGRAMS_PER_S);
  return (datagram) => {
    const nowS = performance.now() / 1000;
    if (rate.waitS(nowS) > 0) return sink.fault(`a datagram beyond ${MAX_DATAGRAMS_PER_S} a second`);
    rate.take(1, nowS);
    reader.pushDatagram(datagram);
  };
}

export async function listenForDatagrams(
  address: NetworkAddress,
  reader: DatagramReader,
  sink: FeedSink,
): Promise<PoseFeed> {
  const udp = udpSocketFor(address.host);
  try {
    await udp.bind(address.port, address.host);
  } catch (error) {
    await udp.close();
    const explained = explainListenError(error, address);
    throw explained instanceof InputError
      ? new InputError(explained.reason, { key: formatAddress(address) })
      : error;
  }
  try {
    udp.socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
  } catch {
    // macOS refuses what Linux only caps; the default then serves.
  }
  udp.socket.on('message', withinRate(reader, sink));
  udp.socket.on('error', (error) => sink.fault(error.message));
  return { address: { ...address, port: udp.address().port }, close: () => udp.close() };
}

/** Connects, and again whenever the connection ends, so that either side may start first. Returns how to stop. */
export function keepConnected(
  { host, port }: NetworkAddress,
  sink: FeedSink,
  serve: (socket: Socket) => void,
): (farewell?: Uint8Array) => Promise<void> {
  let socket: Socket;
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;
  /** What went wrong in a connection says more than the refusals that follow it. */
  let lastCause: string | undefined;
  const attempt = (): void => {
    let cause: string | undefined;
    let connected = false;
    socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS });
    socket.on('connect', () => {
      connected = true;
      sink.problem(null);
      serve(socket);
    });
    socket.on(
      'error',
      (error) => (cause = errorCode(error) === 'ECONNREFUSED' ? 'nothing listens there' : error.message),
    );
    socket.on('close', () => {
      if (stopped) return;
      if (connected) lastCause = cause ?? 'the simulator has closed the connection';
      sink.problem(lastCause ?? cause ?? null);
      timer = setTimeout(attempt, RETRY_MS);
    });
  };
  attempt();
  return async (farewell) => {
    stopped = true;
    clearTimeout(timer);
    if (farewell && socket.readyState === 'open') {
      // Closing before the answer is read would reset the connection.
      await new Promise((resolve) => {
        socket.on('close', resolve).end(farewell).resume();
        setTimeout(resolve, RETRY_MS).unref();
      });
    }
    socket.destroy();
  };
}
