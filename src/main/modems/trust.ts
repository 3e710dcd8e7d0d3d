// What a page may set. The token lets a page use the bench; it must not also be a shell on the bench's machine.
import { isDeepStrictEqual } from 'node:util';
import type { ModemSetup } from '../../api/modems.ts';
import { InputError } from '../../core/input-error.ts';
import { listSerialPorts } from './transports/serial.ts';

/** `local` is a page served on loopback, and `remote` one that other machines can reach. */
export type Trust = 'desktop' | 'local' | 'remote';

const reachOf = (setup: ModemSetup | undefined): unknown[] => [
  setup?.transport,
  setup?.startCommands,
  setup?.stopCommands,
];

/** Throws unless a page may turn `before` into `after`. What the engineer set up on this machine stays usable. */
export async function checkTrust(
  trust: Trust,
  after: ModemSetup,
  before: ModemSetup | undefined,
): Promise<void> {
  if (trust === 'desktop' || isDeepStrictEqual(reachOf(after), reachOf(before))) return;
  const refuse = (what: string): InputError =>
    new InputError(
      `${what} can be set only on the bench's machine: in the desktop app, or with "fadebench modem add"`,
    );
  const { transport, startCommands, stopCommands } = after;
  if (transport.kind === 'command') throw refuse('a command, and what is sent to it,');
  if (transport.kind === 'file') throw refuse("a file's path");
  if (trust === 'local') return;
  if (startCommands.length + stopCommands.length > 0) throw refuse('console commands');
  if (
    transport.kind !== 'serial' ||
    (before?.transport.kind === 'serial' && before.transport.path === transport.path)
  )
    return;
  if (!(await listSerialPorts()).some(({ path }) => path === transport.path))
    throw refuse('a port that is not in the list');
}
