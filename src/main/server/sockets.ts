import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../api/wire.ts';
import type { Service } from '../service/service.ts';

export const SOCKET_LIMITS = {
  clients: 32,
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
    client.on('pong', () => (heard = true));
    client.on('message', (data, isBinary) => {
      heard = true;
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
