import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { emptyFrame } from '../../src/core/basis/frame.ts';
import { Random } from '../../src/core/math/random.ts';
import { decodeMessage } from '../../src/formats/stream/messages.ts';
import { LOOPBACK } from '../../src/main/radios/endpoint.ts';
import { StreamSender } from '../../src/main/radios/stream-sender.ts';
import { startRadioServer } from '../../src/main/radios/virtual/radio-server.ts';

export const SESSION = 77;

/** Regions of 1 ms, and frames of two fragments. */
export const SETUP = {
  ...{ regionSamples: 1000, sampleRateHz: 1e6, maxDopplerHz: 0, errorTargetDb: -60, bufferRegions: 64 },
  ...{
    taps: 200,
    dimensions: 1,
    coefficientBits: 32,
    maxCommonDelaySamples: 100,
    linkCount: 1,
    clockMode: 0,
  },
};

/** A frame that multiplies by `gain`. */
export function gainFrame(region, gain, commonDelaySamples = 0) {
  const frame = { ...emptyFrame(SETUP.taps, SETUP.dimensions), region, commonDelaySamples };
  frame.coefficients[0] = gain;
  return frame;
}

export async function openRadio() {
  const server = await startRadioServer({ host: LOOPBACK, port: 0 });
  onTestFinished(() => server.close());
  return server.radio;
}

export async function openSender(port, settings = {}, basis = [new Float64Array(1000).fill(1)]) {
  const usual = { session: SESSION, link: 0, linkCount: 1, clockMode: 'unpaced', bufferRegions: 64 };
  const endpoint = { host: LOOPBACK, port };
  const sender = await StreamSender.open({ ...usual, endpoint, design: SETUP, ...settings }, basis);
  let closed;
  const close = () => (closed ??= sender.close());
  onTestFinished(close);
  return { sender, close };
}

/** Resolves once the radio has them all. */
export async function stream(sender, regions, frameOf) {
  while (sender.status.nextRegion < regions) {
    while (sender.sentRegions < regions && sender.hasRoom) sender.queue(frameOf(sender.sentRegions));
    sender.flush();
    await once(sender, 'status');
  }
}

/** A bare socket to a radio: `ask` resolves to the next message that comes back. */
export async function openSocket(port) {
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  socket.connect(port, LOOPBACK);
  await once(socket, 'connect');
  const send = (datagram) => socket.send(datagram);
  const ask = async (datagram) => {
    send(datagram);
    return decodeMessage((await once(socket, 'message'))[0]);
  };
  return { send, ask };
}

async function listenOnBoth(tcp) {
  for (;;) {
    const udp = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 });
    await once(tcp.listen(0, LOOPBACK), 'listening');
    try {
      await once(udp.bind(tcp.address().port, LOOPBACK), 'listening');
      return udp;
    } catch {
      udp.close();
      await once(tcp.close(), 'close');
    }
  }
}

/**
 * The address of a radio behind a bad network, for one link. Datagrams in both directions are lost, doubled or held back
 * at the shares given, and `drops` may pick more. The sample port is passed through.
 */
export async function openBadRadio({ share = 0, drops = () => false }) {
  const radioPort = (await openRadio()).endpoint.port;
  const tcp = createServer({ noDelay: true }, (client) => {
    const radio = connect({ host: LOOPBACK, port: radioPort, noDelay: true });
    client.on('error', () => radio.destroy()).pipe(radio);
    radio.on('error', () => client.destroy()).pipe(client);
  });
  const udp = await listenOnBoth(tcp);
  onTestFinished(() => void [udp.close(), tcp.close()]);
  const random = new Random(1, 'proxy');
  let senderPort;
  let held;
  udp.on('message', (datagram, { port }) => {
    if (port !== radioPort) senderPort = port;
    const pass = () => udp.send(datagram, port === radioPort ? senderPort : radioPort, LOOPBACK);
    const draw = random.uniform() / share;
    if (draw < 1 || drops(decodeMessage(datagram))) return;
    if (draw < 2 && !held) return void (held = pass);
    if (draw < 3) pass();
    pass();
    held?.();
    held = undefined;
  });
  return `udp://${LOOPBACK}:${udp.address().port}`;
}
