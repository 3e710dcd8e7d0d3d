// Plays a scenario's vehicles as a simulator would send them.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { InputError } from '../../core/input-error.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { Traffic } from '../../core/scene/traffic.ts';
import type { FedVehicle, PoseFrame } from '../../core/tracking/pose-frame.ts';
import { encodePoseJson } from '../../formats/pose-json/format.ts';
import { encodeRdb } from '../../formats/rdb/write.ts';
import { explainListenError } from '../listen-error.ts';
import { udpSocketFor } from '../radios/endpoint.ts';
import type { FeedAddress, NetworkAddress } from './pose-feed.ts';
import { Stepper } from './stepper.ts';

/** Even with the longest names, this many fit a datagram. */
const VEHICLES_PER_DATAGRAM = 40;
/** A client that is this far behind gets no more until it has caught up. */
const MAX_BACKLOG_BYTES = 2 ** 20;

/** Ids count from 1, and the scenario's ids become names. A loop starts the clock again. */
export function* framesOf(scenario: Scenario, rateHz: number, loops = false): Generator<PoseFrame> {
  const { startS, durationS } = timingOf(scenario);
  const traffic = new Traffic(scenario.scene.vehicles, startS);
  do {
    for (let frame = 0; frame <= durationS * rateHz + 1e-6; frame++) {
      traffic.moveTo(Math.min(frame / rateHz, durationS));
      const vehicles = traffic.vehicles.flatMap((vehicle, i): FedVehicle[] => {
        const { id: name, present, x, y, vx, vy, heading, turnRate, lengthM, widthM, heightM } = vehicle;
        const pose = { x, y, headingRad: heading, turnRateRadPerS: turnRate };
        return present
          ? [{ id: String(i + 1), name, ...pose, velocityMps: [vx, vy], lengthM, widthM, heightM }]
          : [];
      });
      yield { timeS: startS + frame / rateHz, vehicles };
    }
  } while (loops);
}

export interface Outlet {
  address: NetworkAddress;
  /** Resolves when someone can hear it. */
  ready: Promise<unknown>;
  send(frame: PoseFrame, frameNumber: number): void;
  close(): Promise<unknown>;
}

async function serveRdb(address: NetworkAddress): Promise<Outlet> {
  const clients = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    clients.add(socket);
    socket
      .on('error', () => socket.destroy())
      .on('close', () => clients.delete(socket))
      .resume();
  });
  await once(server.listen(address.port, address.host), 'listening').catch((error: unknown) => {
    const explained = explainListenError(error, address);
    throw explained instanceof InputError ? new InputError(explained.reason, { key: '--to' }) : error;
  });
  return {
    address: { ...address, port: (server.address() as AddressInfo).port },
    ready: once(server, 'connection'),
    send(frame, frameNumber) {
      const message = encodeRdb(frame, frameNumber);
      for (const client of clients) if (client.writableLength < MAX_BACKLOG_BYTES) client.write(message);
    },
    close() {
      for (const client of clients) client.destroy();
      return once(server.close(), 'close');
    },
  };
}

async function sendDatagrams(address: NetworkAddress): Promise<Outlet> {
  const encode = address.kind === 'json' ? encodePoseJson : encodeRdb;
  const udp = udpSocketFor(address.host);
  udp.socket.connect(address.port, address.host);
  await once(udp.socket, 'connect');
  // Nobody may be listening yet.
  udp.socket.on('error', () => undefined);
  return {
    address,
    ready: Promise.resolve(),
    send({ timeS, vehicles }, frameNumber) {
      for (let at = 0; at === 0 || at < vehicles.length; at += VEHICLES_PER_DATAGRAM)
        udp.socket.send(
          encode({ timeS, vehicles: vehicles.slice(at, at + VEHICLES_PER_DATAGRAM) }, frameNumber),
        );
    },
    close: () => udp.close(),
  };
}

export async function openOutlet(address: FeedAddress): Promise<Outlet> {
  if (address.kind === 'rdb') return serveRdb(address);
  if ((address.kind === 'json' || address.kind === 'rdb+udp') && address.port > 0)
    return sendDatagrams(address);
  throw new InputError('a scenario is played to rdb://, rdb+udp:// or json://HOST:PORT', { key: '--to' });
}

/** Sends frames at a steady rate, whatever times they bear. Resolves to their number. */
export async function play(
  frames: Iterable<PoseFrame>,
  rateHz: number,
  outlet: Outlet,
  signal?: AbortSignal,
): Promise<number> {
  const stepper = new Stepper();
  let current: PoseFrame;
  let sent = 0;
  function* ticks(): Generator<PoseFrame> {
    for (current of frames) yield { timeS: sent / rateHz, vehicles: [] };
  }
  if (signal?.aborted) return 0;
  signal?.addEventListener('abort', () => stepper.stop());
  stepper.setPace('real-time');
  await stepper.play(ticks(), { frame: () => outlet.send(current, sent++) });
  return sent;
}
