import { InputError } from '../core/input-error.ts';
import { quote } from '../formats/text/wording.ts';
import { errorCode } from './files/file-error.ts';

/** An InputError where the user's choice of address is at fault; any other error as it is. */
export function explainListenError(error: unknown, { host, port }: { host: string; port: number }): unknown {
  const code = errorCode(error);
  if (code === 'EADDRINUSE')
    return new InputError(`port ${port} is in use; 0 takes a free one`, { key: '--port' });
  if (code === 'EACCES') return new InputError(`port ${port} needs more privileges`, { key: '--port' });
  const unknownHost = ['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN', 'EINVAL'].includes(code);
  return unknownHost
    ? new InputError(`${quote(host)} is not an address of this machine`, { key: '--host' })
    : error;
}
