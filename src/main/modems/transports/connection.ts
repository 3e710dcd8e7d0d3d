import { InputError } from '../../../core/input-error.ts';
import { errorCode } from '../../files/file-error.ts';

export interface Receiver {
  /** `isOld`: it was in a file before we came. */
  data(bytes: Uint8Array, isOld?: boolean): void;
  /** May come more than once, also after `close`. */
  lost(cause: string): void;
}

export interface Connection {
  /** Absent where there is no way back to the modem. */
  write?(text: string): Promise<void>;
  close(): Promise<void>;
}

export const writeTo =
  (stream: NodeJS.WritableStream) =>
  (text: string): Promise<void> =>
    new Promise((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve())));

const NETWORK_CAUSES: Partial<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there',
  EADDRINUSE: 'another program listens on this port',
  EADDRNOTAVAIL: "this is not an address of this machine; give the one to listen on, not the modem's",
  EACCES: 'this port needs more privileges',
  ENOTFOUND: 'no host has this name',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
};

export const explainNetworkError = (error: unknown): InputError =>
  new InputError(NETWORK_CAUSES[errorCode(error)] ?? (error as Error).message);
