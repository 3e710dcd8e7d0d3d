import { InputError } from '../../core/input-error.ts';
import { formatRadio, parseRadio } from '../radios/address.ts';
import type { Endpoint } from '../radios/endpoint.ts';

const WITHOUT_SAMPLE_PORT = {
  uhd: "a USRP's signal enters and leaves by its antenna ports, so this test would need a second radio",
  zmq: "a ZMQ radio's signal comes from its peers; its convolution is that of the virtual radio",
};

/** Undefined for the virtual radio. Refuses a radio to which the bench cannot give its own signal. */
export function cabledEndpoint(text: string, key: string): Endpoint | undefined {
  const address = parseRadio(text, key);
  if (address.kind === 'virtual') return undefined;
  if (address.kind === 'udp') return address.endpoint;
  const cause = `${formatRadio(address)} has no sample port: ${WITHOUT_SAMPLE_PORT[address.kind]}`;
  throw new InputError(`${cause}. Use virtual or udp://HOST:PORT`, { key });
}
