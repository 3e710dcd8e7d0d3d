import type { Scenario } from '../../core/scenario/schema.ts';
import { FedTraffic } from '../../core/tracking/fed-traffic.ts';
import type { FeedEvent } from '../../core/tracking/tracker.ts';
import { FeedLogFile } from './log-file.ts';

/** Moves a channel's vehicles as a run goes. */
export interface FeedDriver {
  readonly traffic: FedTraffic;
  readonly seekable: boolean;
  /** Before each region, with the time since the scenario's start at which it begins. */
  advance(atS: number, tell: (event: FeedEvent) => void): void;
  finish?(atS: number): void;
}

/** A recorded feed in place of a live one, at any time and in any order. */
export class FeedReplay implements FeedDriver {
  readonly traffic: FedTraffic;
  readonly seekable = true;
  private readonly log: FeedLogFile;
  private shown = -1;
  private toldEvents = 0;

  constructor(scenario: Scenario, file: string) {
    this.log = new FeedLogFile(file);
    this.traffic = new FedTraffic(scenario.scene.vehicles, this.log.about.maxSpeedMps);
  }

  moveTo(atS: number): void {
    const { log } = this;
    if (atS >= log.endS && !log.isClosed) log.catchUp();
    if (log.states === 0) return;
    const index = log.indexAt(atS);
    if (index !== this.shown) this.traffic.apply(log.state((this.shown = index)));
  }

  advance(atS: number, tell: (event: FeedEvent) => void): void {
    this.moveTo(atS);
    const { events } = this.log;
    while (this.toldEvents > 0 && events[this.toldEvents - 1].atS > atS) this.toldEvents--;
    for (; events[this.toldEvents]?.atS <= atS; this.toldEvents++) {
      // Those that a seek has passed over are not told.
      if (events[this.toldEvents].atS === atS) tell(events[this.toldEvents] as FeedEvent);
    }
  }
}
