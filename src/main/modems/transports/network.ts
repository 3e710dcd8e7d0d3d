import { once } from 'node:events';
import { connect } from 'node:net';
import { udpSocketFor } from '../../radios/endpoint.ts';
import { type Connection, explainNetworkError, type Receiver, writeTo } from './connection.ts';

const CONNECT_MS = 3000;
const KEEP_ALIVE_MS = 1000;
/** Asked for, so that a stall of the host drops no datagram. The system may grant less. */
const RECEIVE_BUFFER_BYTES = 8 << 20;

export async function openUdp(host: string, port: number, receiver: Receiver): Promise<Connection> {
  const udp = udpSocketFor(host);
  try {
    await udp.bind({ address: host, port });
  } catch (error) {
    udp.socket.close();
    throw explainNetworkError(error);
  }
  try {
    udp.socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
  } catch {
    // macOS refuses a size above its limit, where Linux cuts it. The default size stays.
  }
  udp.socket.on('message', (datagram) => receiver.data(datagram));
  udp.socket.on('error', (error) => receiver.lost(error.message));
  return { close: () => udp.close() };
}

export async function openTcp(host: string, port: number, receiver: Receiver): Promise<Connection> {
  const socket = connect({
    host,
    port,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  const timer = setTimeout(() => socket.destroy(new Error('there is no answer')), CONNECT_MS);
  await once(socket, 'connect')
    .catch((error: unknown) => Promise.reject(explainNetworkError(error)))
    .finally(() => clearTimeout(timer));
  socket.on('data', (bytes: Buffer) => receiver.data(bytes));
  socket.on('error', (error) => receiver.lost(error.message));
  socket.on('close', () => receiver.lost('the modem closed the connection'));
  return { write: writeTo(socket), close: async () => void socket.destroy() };
}
