import type { Socket } from 'zeromq';

const SILENT_S = 2;
const TICK_S = 0.25;

export interface PeerRole {
  /** Such as "the sender at tcp://…". */
  name: string;
  /** The socket type that it must have. */
  type: string;
  whenAbsent: string;
  whenIdle: string;
}

/** Follows the other end of a socket, so as to say why it is silent. */
export class Peer {
  /** Resolves once the socket is closed, has sent what it lingers for, and will call us no more. */
  readonly ended: Promise<unknown>;
  private state: 'absent' | 'mismatched' | 'connected' | 'gone' = 'absent';
  /** Undefined while nothing is waited for. Ticks are counted, so that a stall of ours is not blamed on it. */
  private waitedS: number | undefined;
  private told = '';
  private readonly timer = setInterval(() => this.tick(), 1000 * TICK_S);

  constructor(
    private readonly socket: Socket,
    private readonly role: PeerRole,
    private readonly timeoutS: number,
    private readonly on: Record<'silent' | 'back' | 'lost', (message: string) => void>,
  ) {
    this.ended = new Promise((resolve) => socket.events.on('end', resolve));
    socket.events.on('handshake', () => {
      if (this.state !== 'gone') this.state = 'connected';
    });
    socket.events.on('disconnect', () => {
      this.state = this.state === 'connected' || this.state === 'gone' ? 'gone' : 'mismatched';
    });
  }

  get hasGone(): boolean {
    return this.state === 'gone';
  }

  get cause(): string {
    const { name, type, whenAbsent, whenIdle } = this.role;
    const causes = {
      absent: whenAbsent,
      mismatched: `hangs up at once; its socket must be of type ${type}`,
      connected: whenIdle,
      gone: 'has gone, and to go on would drop or add samples',
    };
    return `${name} ${causes[this.state]}`;
  }

  async waitFor<Result>(work: Promise<Result>): Promise<Result> {
    this.waitedS = 0;
    const result = await work;
    this.waitedS = undefined;
    if (this.told) this.on.back(`${this.role.name} goes on`);
    this.told = '';
    return result;
  }

  close(): void {
    clearInterval(this.timer);
    this.socket.close();
  }

  private tick(): void {
    if (this.waitedS === undefined) return;
    this.waitedS += TICK_S;
    if (this.waitedS >= this.timeoutS) return this.on.lost(`after ${this.timeoutS} s, ${this.cause}`);
    if (this.waitedS < SILENT_S || this.told === this.cause) return;
    this.on[this.hasGone ? 'lost' : 'silent']((this.told = this.cause));
  }
}
