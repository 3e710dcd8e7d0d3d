import { connect, type Socket } from 'node:net';
import { ReplyLines } from '../../formats/scpi/replies.ts';
import { quote } from '../../formats/text/wording.ts';
import { errorCode } from '../files/file-error.ts';

export interface ScpiAddress {
  host: string;
  port: number;
}

const CAUSES: Partial<Record<string, string>> = {
  ECONNREFUSED: 'refuses the connection; check the port, and that its remote control is on',
  ENOTFOUND: 'has a name that is not known',
};

export class ScpiSilence extends Error {}

/**
 * SCPI over a raw TCP socket, one query at a time. Any fault drops the connection and the next command opens
 * a new one, so that a late reply is never taken for the answer to another question.
 */
export class ScpiClient {
  private socket: Socket | undefined;
  private waiting: { resolve(reply: string): void; reject(error: Error): void } | undefined;

  constructor(
    private readonly address: ScpiAddress,
    private readonly timeoutS: number,
  ) {}

  /** A sentence about the instrument. */
  says(what: string): string {
    return `the analyser at ${this.address.host}:${this.address.port} ${what}`;
  }

  /** Sends the commands, of which only the last is answered. */
  async query(...commands: string[]): Promise<string> {
    const socket = (this.socket ??= this.open());
    const timer = setTimeout(() => {
      const asked = quote(commands[commands.length - 1]);
      this.drop(
        socket.connecting
          ? new Error(this.says(`cannot be reached within ${this.timeoutS} s`))
          : new ScpiSilence(this.says(`did not answer ${asked} within ${this.timeoutS} s`)),
      );
    }, 1000 * this.timeoutS);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        socket.write(`${commands.join('\n')}\n`);
      });
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.drop(new Error(this.says('was disconnected')));
  }

  private open(): Socket {
    const socket = connect({ ...this.address, noDelay: true }).setEncoding('latin1');
    const lines = new ReplyLines();
    const fail = (what: string): void => {
      if (this.socket === socket) this.drop(new Error(this.says(what)));
    };
    socket.on('error', (error) => fail(CAUSES[errorCode(error)] ?? `cannot be reached: ${errorCode(error)}`));
    socket.on('close', () => fail('closed the connection'));
    return socket.on('data', (piece: string) => {
      try {
        const [reply, extra] = lines.push(piece);
        if (reply === undefined) return;
        if (!this.waiting || extra) return fail(`sent ${quote(extra ?? reply)} without being asked`);
        this.waiting.resolve(reply);
        this.waiting = undefined;
      } catch {
        fail('sent a reply without an end');
      }
    });
  }

  private drop(error: Error): void {
    this.socket?.destroy();
    this.waiting?.reject(error);
    this.socket = this.waiting = undefined;
  }
}
