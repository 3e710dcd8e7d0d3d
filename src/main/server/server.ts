import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { errorCode } from '../files/file-error.ts';
import { explainListenError } from '../listen-error.ts';
import { LOOPBACK } from '../radios/endpoint.ts';
import type { Service } from '../service/service.ts';
import { Gate, isLoopback } from './gate.ts';
import { pageFile, SECURITY_HEADERS } from './page-files.ts';
import { refuseUpgrade, type SOCKET_LIMITS, Sockets } from './sockets.ts';

export const DEFAULT_PORT = 8590;
const MAX_CONNECTIONS = 512;

export interface ServerOptions {
  host?: string;
  /** Without it, the default port, or a free one if that is in use. */
  port?: number;
  limits?: typeof SOCKET_LIMITS;
}

export interface BenchServer {
  /** With the token. */
  url: string;
  /** Whether other machines can reach it. */
  exposed: boolean;
  close(): Promise<void>;
}

async function listen(server: Server, host: string, port?: number): Promise<AddressInfo> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, host), 'listening');
    return server.address() as AddressInfo;
  } catch (error) {
    // Windows reserves ranges of ports, and refuses them with EACCES.
    if (port === undefined && ['EADDRINUSE', 'EACCES'].includes(errorCode(error)))
      return listen(server, host, 0);
    throw explainListenError(error, { host, port: port ?? DEFAULT_PORT });
  }
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

async function sendDownload(response: ServerResponse, path: string): Promise<void> {
  const name = encodeURIComponent(basename(path)).replace(
    /['()]/g,
    (c) => `%${c.charCodeAt(0).toString(16)}`,
  );
  const file = await open(path);
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Length': (await file.stat()).size,
    'Content-Disposition': `attachment; filename*=UTF-8''${name}`,
  });
  await pipeline(file.createReadStream(), response);
}

async function answer(
  { files }: Service,
  gate: Gate,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
  const verdict = gate.check(request);
  if ('status' in verdict) return refuse(response, verdict.status, verdict.reason);
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return refuse(response.setHeader('Allow', 'GET, HEAD'), 405, 'Commands go to the WebSocket at /socket.');
  if (verdict.cookie) response.setHeader('Set-Cookie', verdict.cookie);
  const download = files.downloadAt(verdict.path);
  if (download) return sendDownload(response, download);
  const file = await pageFile(verdict.path);
  if (!file) return refuse(response, 404, 'There is nothing at this address.');
  response.writeHead(200, { 'Content-Type': file.type, 'Content-Length': file.body.length }).end(file.body);
}

/** Serves the page, the commands and the downloads. Closing it leaves the service open. */
export async function startServer(
  service: Service,
  { host = LOOPBACK, port, limits }: ServerOptions = {},
): Promise<BenchServer> {
  const server = createServer();
  server.maxConnections = MAX_CONNECTIONS;
  const bound = await listen(server, host, port);
  const gate = new Gate(host, bound.address);
  const sockets = new Sockets(service, limits);
  server.on('request', (request, response) => {
    answer(service, gate, request, response).catch(() => response.destroy());
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const verdict = gate.check(request);
    if ('status' in verdict) refuseUpgrade(socket, verdict.status);
    else if (verdict.path !== '/socket') refuseUpgrade(socket, 404);
    else sockets.accept(request, socket, head);
  });
  const shown = ['0.0.0.0', '::'].includes(bound.address) ? LOOPBACK : host;
  return {
    url: `http://${isIPv6(shown) ? `[${shown}]` : shown}:${bound.port}/?token=${gate.token}`,
    exposed: !isLoopback(bound.address),
    async close() {
      const closed = once(server.close(), 'close');
      sockets.close();
      server.closeAllConnections();
      await closed;
    },
  };
}
