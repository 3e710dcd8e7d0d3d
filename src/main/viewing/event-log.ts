import type { RunEvent } from '../../api/run.ts';

const KEPT = { first: 200, newest: 500 };

/** A run's events in bounded memory: the first for a report, the newest for a screen. The file has them all. */
export class EventLog {
  total = 0;
  readonly first: RunEvent[] = [];
  private readonly newest: RunEvent[] = [];

  add(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (this.total++ < KEPT.first) this.first.push(event);
      if (this.newest.push(event) > KEPT.newest) this.newest.shift();
    }
  }

  /** Those that follow the first `count`, as far as they are kept. */
  after(count: number): RunEvent[] {
    return this.newest.slice(Math.max(0, count - (this.total - this.newest.length)));
  }
}
