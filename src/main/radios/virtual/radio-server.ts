import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import {
  encodeSampleMessage,
  SAMPLE_CODES,
  type SampleMessage,
  sampleMessages,
} from '../../../formats/stream/sample-messages.ts';
import { errorCode } from '../../files/file-error.ts';
import type { Endpoint } from '../endpoint.ts';
import { LocalSamplePort } from './local-sample-port.ts';
import { VirtualRadio } from './virtual-radio.ts';

const MAX_CLIENTS = 4;
const FREE_PORT_TRIES = 10;

export interface RadioServer {
  radio: VirtualRadio;
  close(): Promise<void>;
}

async function answer(port: LocalSamplePort, { header, payload }: SampleMessage): Promise<Uint8Array> {
  port.session = header.session;
  if (header.code === SAMPLE_CODES.release) {
    await port.release(header.link, header.outputStart);
    return encodeSampleMessage({ code: SAMPLE_CODES.done });
  }
  if (header.code !== SAMPLE_CODES.exchange) throw new RangeError(`there is no request ${header.code}`);
  if (payload.length % 8 !== 0) throw new RangeError('the input must be whole I,Q pairs');
  const input = { start: header.inputStart, pairs: new Float32Array(payload.buffer) };
  return encodeSampleMessage({ code: SAMPLE_CODES.done }, await port.exchange({ ...header, input }));
}

async function serve(radio: VirtualRadio, socket: Socket): Promise<void> {
  const port = new LocalSamplePort(radio, 0);
  const failure = (error: unknown): Uint8Array =>
    encodeSampleMessage({ code: SAMPLE_CODES.failed }, Buffer.from((error as Error).message));
  socket.on('error', () => socket.destroy()).on('close', () => void port.close());
  try {
    for await (const request of sampleMessages(socket.iterator({ destroyOnReturn: false }))) {
      const reply = await answer(port, request).catch(failure);
      await new Promise((resolve) => socket.write(reply, resolve));
    }
  } catch (error) {
    socket.end(failure(error), () => socket.destroy());
  }
}

/** A virtual radio for other processes: frames on a UDP port, samples on the TCP port of the same number. */
export async function startRadioServer(endpoint: Endpoint, tries = FREE_PORT_TRIES): Promise<RadioServer> {
  const radio = await VirtualRadio.open(endpoint);
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    void serve(radio, socket);
  });
  server.maxConnections = MAX_CLIENTS;
  try {
    await once(server.listen(radio.endpoint), 'listening');
  } catch (error) {
    await radio.close();
    const retry = endpoint.port === 0 && errorCode(error) === 'EADDRINUSE' && tries > 1;
    if (retry) return startRadioServer(endpoint, tries - 1);
    throw error;
  }
  const close = async (): Promise<void> => {
    for (const socket of sockets) socket.destroy();
    await Promise.all([once(server.close(), 'close'), radio.close()]);
  };
  return { radio, close };
}
