import { InputError } from '../../core/input-error.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import { quote } from '../../formats/text/wording.ts';
import { type Endpoint, formatEndpoint, parseEndpoint } from './endpoint.ts';

export interface ZmqAddress {
  kind: 'zmq';
  text: string;
  pattern: 'req-rep' | 'push-pull';
  /** For each link: the sender's socket, to which we connect, and ours, to which the receiver connects. */
  links: { in: string; out: string }[];
  timeoutS: number;
}

export type RadioAddress =
  { kind: 'virtual' } | { kind: 'udp'; endpoint: Endpoint } | { kind: 'uhd'; args: string } | ZmqAddress;

export const RADIO_HELP =
  'virtual, udp://HOST:PORT, uhd:addr=HOST or zmq:in=tcp://HOST:PORT,out=tcp://HOST:PORT';

const DEFAULT_ZMQ_TIMEOUT_S = 300;
type Refuse = (cause: string) => InputError;

function pairsOf(text: string, refuse: Refuse): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const field of text.split(',').filter((field) => field.trim())) {
    const [key, value, ...more] = field.split('=').map((part) => part.trim());
    if (!key || !value || more.length > 0) throw refuse(`${quote(field)} is not of the form KEY=VALUE`);
    if (pairs.has(key)) throw refuse(`${quote(key)} is given twice`);
    pairs.set(key, value);
  }
  return pairs;
}

function parseUhd(pairs: Map<string, string>, refuse: Refuse): RadioAddress {
  if (!['addr', 'serial', 'resource', 'name', 'type'].some((key) => pairs.has(key))) {
    throw refuse('name the USRP, as in uhd:addr=192.168.40.2; Fadebench does not search the network for one');
  }
  return { kind: 'uhd', args: [...pairs].map((pair) => pair.join('=')).join(',') };
}

function parseZmq(pairs: Map<string, string>, text: string, refuse: Refuse): ZmqAddress {
  const take = (key: string): string | undefined => {
    const value = pairs.get(key);
    pairs.delete(key);
    return value;
  };
  const socket = (side: string, link: number): string => {
    const value = take(`${side}${link}`) ?? (link === 0 ? take(side) : undefined);
    const port = Number(/^tcp:\/\/[^\s/]+:(\d{1,5})$/.exec(value ?? '')?.[1]);
    if (value && ((port > 0 && port < 65_536) || /^ipc:\/\/./.test(value))) return value;
    throw refuse(`${side}${link || ''}= needs an address such as tcp://127.0.0.1:2000`);
  };
  const links = [];
  do links.push({ in: socket('in', links.length), out: socket('out', links.length) });
  while (pairs.has(`in${links.length}`) || pairs.has(`out${links.length}`));
  const pattern = take('pattern') ?? 'req-rep';
  if (pattern !== 'req-rep' && pattern !== 'push-pull') {
    throw refuse('pattern= must be req-rep or push-pull; PUB and SUB sockets drop samples');
  }
  const timeoutS = parseDecimal(take('timeout') ?? String(DEFAULT_ZMQ_TIMEOUT_S)) ?? 0;
  if (timeoutS <= 0) throw refuse('timeout= must be a number of seconds above 0');
  const [unknown] = pairs.keys();
  if (unknown) throw refuse(`${quote(unknown)} is none of in, out, in1, out1, …, pattern and timeout`);
  return { kind: 'zmq', text, pattern, links, timeoutS };
}

/** `key` names the place of the text, for an error. */
export function parseRadio(given: string, key: string): RadioAddress {
  const refuse: Refuse = (cause) => new InputError(cause, { key });
  const text = given.trim();
  const [, scheme, rest] = /^(\w+):?(?:\/\/)?(\P{Cc}*)$/u.exec(text) ?? [];
  const kind = scheme?.toLowerCase();
  if (kind === 'virtual' && !rest) return { kind };
  if (kind === 'udp') return { kind, endpoint: parseEndpoint(text, key) };
  if (kind === 'uhd') return parseUhd(pairsOf(rest, refuse), refuse);
  if (kind === 'zmq') return parseZmq(pairsOf(rest, refuse), text, refuse);
  throw refuse(`${quote(text)} is none of ${RADIO_HELP}`);
}

export function formatRadio(address: RadioAddress): string {
  if (address.kind === 'udp') return formatEndpoint(address.endpoint);
  if (address.kind === 'uhd') return `uhd:${address.args}`;
  return address.kind === 'zmq' ? address.text : 'virtual';
}
