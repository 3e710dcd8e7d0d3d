import {
  type EventType,
  type Level,
  makeEvent,
  type Moment,
  type RadioLevels,
  type RunEvent,
} from '../../../api/run.ts';
import type { LinkBudget } from '../../../core/link-budget/budget.ts';
import { powerToDb } from '../../../core/math/units.ts';
import type { BridgeStatus } from '../../../formats/bridge/messages.ts';
import { roundTo } from '../../../formats/text/number.ts';
import type { Report } from '../../engine/messages.ts';

/** A level is the strongest of this many readings, about a second's, so that it stands between bursts. */
const HELD_READINGS = 20;
/** A fault is told at once, and then at most once in this time. */
const REPEAT_S = 1;

const NO_COUNTS = {
  ...{ overflows: 0, lostSamples: 0, underflows: 0, latePackets: 0, unlocks: 0 },
  ...{ inputClipped: 0, outputClipped: 0, fadedRegions: 0 },
};
type Counter = keyof typeof NO_COUNTS;

function hold(readings: number[], value: number): void {
  if (readings.push(value) > HELD_READINGS) readings.shift();
}

/** Turns the bridge's counters into events, and its powers into levels at the connectors. */
export class UsrpWatch {
  readonly counts = { ...NO_COUNTS };
  private readonly told = new Map<Counter, { count: number; atS: number }>();
  private readonly held = { input: [0], output: [0], gain: [0] };
  private readonly faults: [Counter, EventType, string][];

  constructor(
    private readonly budget: LinkBudget,
    private readonly link: string,
  ) {
    const [least, most] = [budget.leastLossDb, budget.mostLossDb].map((db) => `${db.toFixed(0)} dB`);
    this.faults = [
      ['overflows', 'overflow', 'overflows, where the host did not take the received samples in time'],
      ['lostSamples', 'overflow', 'received samples that were lost, and left the output silent'],
      ['underflows', 'underflow', 'underflows, where the transmitter ran out of samples'],
      [
        'latePackets',
        'underflow',
        'packets that came too late to be sent; a longer latency gives more slack',
      ],
      ['unlocks', 'unlocked', 'times that an LO lost its lock'],
      ['inputClipped', 'clipped', 'samples clipped at the input; lower the receive gain'],
      ['outputClipped', 'clipped', `samples clipped at the output, which needs ${least} of path loss`],
      [
        'fadedRegions',
        'below-resolution',
        `regions faded below what the converter represents, ${most} of path loss`,
      ],
    ];
  }

  get levels(): RadioLevels {
    const { budget, counts, held } = this;
    const shown = (db: number): number | null => (Number.isFinite(db) ? roundTo(db, 1) : null);
    const level = (side: 'input' | 'output', setDbm: number): Level => ({
      setDbm: shown(setDbm),
      measuredDbm: shown(powerToDb(Math.max(...held[side])) + budget.fullScaleDbm[side]),
      clipped: counts[`${side}Clipped`] > 0,
    });
    return {
      input: level('input', budget.inputDbm),
      output: level('output', budget.outputDbm(-powerToDb(Math.max(...held.gain)))),
      overflows: counts.overflows,
      underflows: counts.underflows,
      fadedRegions: counts.fadedRegions,
    };
  }

  noteStatus(status: BridgeStatus): void {
    for (const [name] of this.faults) if (name !== 'fadedRegions') this.counts[name] = status[name];
    hold(this.held.input, status.inputPower);
    hold(this.held.output, status.outputPower);
  }

  annotate({ health, gains, events }: Report): void {
    if (!health || !gains) return;
    hold(this.held.gain, gains.strongest);
    this.counts.fadedRegions = gains.fadedRegions;
    health.levels = this.levels;
    events.unshift(...this.takeEvents(health, REPEAT_S));
  }

  *takeEvents(now: Moment, repeatS: number): Generator<RunEvent> {
    for (const [name, type, what] of this.faults) {
      const before = this.told.get(name) ?? { count: 0, atS: -Infinity };
      const count = this.counts[name] - before.count;
      if (count <= 0 || now.elapsedS - before.atS < repeatS) continue;
      this.told.set(name, { count: this.counts[name], atS: now.elapsedS });
      yield makeEvent(type, now, `${what}: ${count}`, { link: this.link, count });
    }
  }
}
