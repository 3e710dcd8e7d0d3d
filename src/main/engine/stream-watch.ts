import { type EventType, makeEvent, type Moment, type RunEvent, type StreamCounts } from '../../api/run.ts';
import type { StreamSender } from '../radios/stream-sender.ts';

type Fault = [type: EventType, read: (sender: StreamSender) => number, what: string];

const FAULTS: Record<keyof StreamCounts, Fault> = {
  lateRegions: [
    'late',
    ({ status }) => status.late,
    'coefficient frames that reached the radio after their time',
  ],
  lostRegions: ['lost', ({ status }) => status.lost, 'regions that the radio played without their frame'],
  resentRegions: ['resent', (sender) => sender.resentRegions, 'coefficient frames sent again'],
  duplicateDatagrams: ['duplicate', ({ status }) => status.duplicates, 'datagrams that the radio got twice'],
  reorderedDatagrams: ['reordered', ({ status }) => status.reordered, 'datagrams that came out of order'],
  rejectedDatagrams: ['rejected', ({ status }) => status.rejected, 'datagrams that the radio could not use'],
};

/** Turns the radio's counters into events. */
export class StreamWatch {
  private readonly reported = new Map<string, number>();

  constructor(
    private readonly senders: readonly StreamSender[],
    private readonly linkNames: readonly string[],
  ) {}

  get counts(): StreamCounts {
    const sums = Object.entries(FAULTS).map(([name, [, read]]) => [
      name,
      this.senders.reduce((sum, sender) => sum + read(sender), 0),
    ]);
    return Object.fromEntries(sums) as StreamCounts;
  }

  /** One event for each counter that has risen since the last call. */
  *takeEvents(moment: Moment): Generator<RunEvent> {
    for (const [i, sender] of this.senders.entries()) {
      for (const [type, read, what] of Object.values(FAULTS)) {
        const count = read(sender) - (this.reported.get(`${i} ${type}`) ?? 0);
        if (count <= 0) continue;
        this.reported.set(`${i} ${type}`, read(sender));
        yield makeEvent(type, moment, `${what}: ${count}`, { link: this.linkNames[i], count });
      }
    }
  }
}
