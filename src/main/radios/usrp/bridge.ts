import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { createInterface } from 'node:readline';
import {
  BRIDGE_VERSION,
  type BridgeMessage,
  type BridgeStatus,
  type CommandValues,
  formatCommand,
  parseMessage,
} from '../../../formats/bridge/messages.ts';
import { errorCode } from '../../files/file-error.ts';
import { bridgePath, buildAdvice } from './bridge-program.ts';

/** An X310 takes some seconds to open. */
const ANSWER_MS = 60_000;
const EXIT_MS = 5000;
const LOG_CHARACTERS = 300;

/** The bridge's process. It leaves the transmitter quiet when its input closes, so also if we are killed. */
export class Bridge extends EventEmitter<{ status: [BridgeStatus] }> {
  uhdVersion = '';
  /** Rejects when the process ends, or its stream fails. */
  readonly failure: Promise<never>;
  private fail!: (error: Error) => void;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly exited: Promise<unknown>;
  private readonly waiting: ((message: BridgeMessage) => void)[] = [];
  private log = '';

  private constructor() {
    super();
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.failure.catch(() => undefined);
    const quiet = { UHD_LOG_FASTPATH_DISABLE: '1', UHD_LOG_CONSOLE_LEVEL: 'error' };
    const child = (this.child = spawn(bridgePath(), {
      env: { ...quiet, ...process.env },
      windowsHide: true,
    }));
    child.stdin.on('error', () => undefined);
    child.stderr.on('data', (text) => (this.log = `${this.log}${text}`.slice(-LOG_CHARACTERS)));
    createInterface(child.stdout).on('line', (line) => this.receive(parseMessage(line)));
    child.on('error', (error) => {
      const cause = errorCode(error) === 'ENOENT' ? 'is not built' : `cannot start (${errorCode(error)})`;
      this.fail(new Error(`the UHD bridge ${cause}; ${buildAdvice()}`));
    });
    this.exited = new Promise((resolve) => child.on('close', resolve));
    child.on('close', (status, signal) => {
      const how = signal ? `was ended by ${signal}` : `ended with status ${status}`;
      this.fail(new Error(`the UHD bridge ${how}${this.log.trim() && `: ${this.log.trim()}`}`));
    });
  }

  static async start(): Promise<Bridge> {
    const bridge = new Bridge();
    try {
      const hello = await bridge.answer();
      if (hello.type !== 'hello' || hello.protocol !== BRIDGE_VERSION) {
        throw new Error(`the UHD bridge is of another release; ${buildAdvice()}`);
      }
      bridge.uhdVersion = hello.uhd;
      return bridge;
    } catch (error) {
      await bridge.close();
      throw error;
    }
  }

  async ask(name: string, values: CommandValues = {}): Promise<Record<string, unknown>> {
    this.child.stdin.write(formatCommand(name, values));
    const reply = await this.answer();
    if (reply.type === 'refused') throw new Error(reply.message);
    return reply;
  }

  async close(): Promise<void> {
    this.child.stdin.end();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), EXIT_MS);
    await this.exited;
    clearTimeout(timer);
  }

  private async answer(): Promise<BridgeMessage> {
    const timer = setTimeout(() => this.fail(new Error('the UHD bridge does not answer')), ANSWER_MS);
    const reply = new Promise<BridgeMessage>((resolve) => this.waiting.push(resolve));
    return Promise.race([reply, this.failure]).finally(() => clearTimeout(timer));
  }

  private receive(message: BridgeMessage | undefined): void {
    if (message?.type === 'status') this.emit('status', message);
    else if (message?.type === 'failed') this.fail(new Error(`the USRP has failed: ${message.message}`));
    else if (message) this.waiting.shift()?.(message);
  }
}
