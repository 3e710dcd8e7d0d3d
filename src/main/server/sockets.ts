import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../api/wire.ts';
import { RateLimit } from '../rate-limit.ts';
import type { Service } from '../service/service.ts';

const MAX_CLIENTS = 32;
const MAX_COMMANDS_PER_S = 2000;

export const SOCKET_LIMITS = {
  clients: MAX_CLIENTS,
  /** A faster client is made to wait. */
  commandsPerS: MAX_COMMANDS_PER_S,
  /** A client with more than this waiting for it is dropped. */
  unsentBytes: 2 * MAX_MESSAGE_BYTES,
  /** A client that has sent nothing for a whole period, not even the answer to a ping, is dropped. */
  pingMs: 60_000,
};

const POLICY_VIOLATION = 1008;

export function refuseUpgrade(socket: Duplex, status: number): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`;
  socket.end(head, () => socket.destroy());
}

/** Counts a command. Past the rate nothing is refused: the socket is just not read for a while. */
function holdBack(client: WebSocket, rate: RateLimit): void {
  const nowS = performance.now() / 1000;
  rate.take(1, nowS);
  const waitS = rate.waitS(nowS);
  if (waitS === 0 || client.isPaused) return;
  client.pause();
  setTimeout(() => client.resume(), 1000 * waitS).unref();
}

/** The WebSocket clients, each with a connection of its own to the service. */
export class Sockets {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  constructor(
    private readonly service: Pick<Service, 'connect'>,
    private readonly limits = SOCKET_LIMITS,
  ) {}

  accept(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    if (this.server.clients.size >= this.limits.clients) return refuseUpgrade(socket, 503);
    this.server.handleUpgrade(request, socket, head, (client) => this.attend(client));
  }

  close(): void {
    this.server.close();
    for (const client of this.server.clients) client.terminate();
  }

  private attend(client: WebSocket): void {
    const connection = this.service.connect((reply) => {
      if (client.bufferedAmount <= this.limits.unsentBytes) return client.send(reply);
      connection.close();
      client.terminate();
    });
    let heard = true;
    const pings = setInterval(() => {
      if (heard) client.ping();
      else client.terminate();
      heard = false;
    }, this.limits.pingMs);
    const rate = new RateLimit(this.limits.commandsPerS);
    client.on('pong', () => (heard = true));
    client.on('message', (data, isBinary) => {
      heard = true;
      holdBack(client, rate);
      if (!isBinary && connection.receive(String(data))) return;
      connection.close();
      client.close(POLICY_VIOLATION, 'this is not a request');
    });
    // After an error the library closes the socket itself, with the fitting code.
    client.on('error', () => connection.close());
    client.on('close', () => {
      clearInterval(pings);
      connection.close();
    });
  }
}
