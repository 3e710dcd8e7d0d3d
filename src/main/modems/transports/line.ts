import { setTimeout as sleep } from 'node:timers/promises';
import { describeTransport, type Transport } from '../../../api/modems.ts';
import { InputError } from '../../../core/input-error.ts';
import { openCommand } from './command.ts';
import type { Connection, Receiver } from './connection.ts';
import { openFile } from './file.ts';
import { openTcp, openUdp } from './network.ts';
import { openSerial } from './serial.ts';

export type RealTransport = Exclude<Transport, { kind: 'software' }>;

const RETRY_MS = 250;
/** A command that keeps failing, such as a refused ssh login, is tried ever less often. */
const LONGEST_COMMAND_RETRY_MS = 10_000;
const WRITE_WAIT_MS = 2000;
/** Lets a console take one command before the next comes, or before the line is closed. */
const COMMAND_PAUSE_MS = 100;

function connect(transport: RealTransport, receiver: Receiver): Promise<Connection> {
  if (transport.kind === 'serial') return openSerial(transport.path, transport.baudRate, receiver);
  if (transport.kind === 'file') return openFile(transport.path, receiver);
  if (transport.kind === 'command') return openCommand(transport.command, receiver);
  return (transport.kind === 'udp' ? openUdp : openTcp)(transport.host, transport.port, receiver);
}

/** A connection to a modem that comes back by itself. `lost` is told once for each break. */
export class Line {
  private connection: Connection | undefined;
  private readonly closing = new AbortController();
  private keeping: Promise<void> = Promise.resolve();

  constructor(
    private readonly transport: RealTransport,
    private readonly receiver: Receiver & { connected(): void },
  ) {}

  /** Only the first attempt can fail. */
  async open(): Promise<void> {
    const first = await this.attempt().catch((error: unknown) => {
      const key = describeTransport(this.transport);
      throw new InputError(error instanceof InputError ? error.reason : (error as Error).message, { key });
    });
    this.keeping = this.keep(first.broken);
  }

  /** False where the console cannot be reached. */
  async send(commands: readonly string[]): Promise<boolean> {
    const ending = this.transport.kind === 'serial' ? '\r' : '\n';
    for (const command of commands) {
      // ^C, and the like, stand alone for the control key.
      const key = /^\^([A-Z])$/.exec(command);
      const text = key ? String.fromCharCode(key[1].charCodeAt(0) - 64) : command + ending;
      const written = this.connection?.write?.(text).then(
        () => true,
        () => false,
      );
      if (!(await Promise.race([written, sleep(WRITE_WAIT_MS, false, { ref: false })]))) return false;
      await sleep(COMMAND_PAUSE_MS);
    }
    return true;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.keeping;
  }

  /** `broken` resolves when the connection has been lost or closed. */
  private async attempt(): Promise<{ broken: Promise<void> }> {
    const { signal } = this.closing;
    let isLive = true;
    let end = (): void => undefined;
    const over = new Promise<void>((resolve) => (end = resolve));
    const connection = await connect(this.transport, {
      data: (bytes, isOld) => isLive && this.receiver.data(bytes, isOld),
      lost: (cause) => {
        if (isLive && !signal.aborted) this.receiver.lost(cause);
        isLive = false;
        end();
      },
    });
    this.connection = connection;
    signal.addEventListener('abort', end);
    if (signal.aborted) end();
    else if (isLive) this.receiver.connected();
    const broken = over.then(async () => {
      [isLive, this.connection] = [false, undefined];
      signal.removeEventListener('abort', end);
      await connection.close().catch(() => undefined);
    });
    return { broken };
  }

  private async keep(first: Promise<void>): Promise<void> {
    const { signal } = this.closing;
    const longestMs = this.transport.kind === 'command' ? LONGEST_COMMAND_RETRY_MS : RETRY_MS;
    await first;
    for (let waitMs = RETRY_MS; await sleep(waitMs, true, { signal }).catch(() => false);) {
      const startMs = performance.now();
      await this.attempt().then(
        ({ broken }) => broken,
        () => undefined,
      );
      waitMs = performance.now() - startMs > longestMs ? RETRY_MS : Math.min(2 * waitMs, longestMs);
    }
  }
}
