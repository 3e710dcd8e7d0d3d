import { isIPv6 } from 'node:net';
import DgramAsPromised, { type SocketAsPromised } from 'dgram-as-promised';
import { InputError } from '../../core/input-error.ts';
import { DEFAULT_RADIO_PORT } from '../../formats/stream/messages.ts';
import { quote } from '../../formats/text/wording.ts';

export interface Endpoint {
  host: string;
  port: number;
}

export const LOOPBACK = '127.0.0.1';

export const formatEndpoint = ({ host, port }: Endpoint): string =>
  `udp://${isIPv6(host) ? `[${host}]` : host}:${port}`;

export function parseEndpoint(text: string, key: string): Endpoint {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'udp:' || !url.hostname || url.port === '0') {
    throw new InputError(`${quote(text)} is not an address such as udp://HOST:PORT`, {
      key,
    });
  }
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || DEFAULT_RADIO_PORT) };
}

export const udpSocketFor = (host: string): SocketAsPromised =>
  DgramAsPromised.createSocket(isIPv6(host) ? 'udp6' : 'udp4');
