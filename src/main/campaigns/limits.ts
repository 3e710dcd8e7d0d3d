import type { FrameRow } from '../../formats/run/frame-row.ts';
import type { Bound, Limit } from './schema.ts';

/** One bound on one link. */
export interface Check {
  link: string;
  bound: Bound;
  limit: number;
  /** Null where there was nothing to measure, which fails. */
  value: number | null;
  passed: boolean;
  text: string;
}

const BOUNDS: Record<Bound, { title: string; unit: string; of: 'per' | 'meanRssiDbm' | 'gapS' }> = {
  maxPer: { title: 'PER', unit: '', of: 'per' },
  minMeanRssiDbm: { title: 'mean RSSI', unit: ' dBm', of: 'meanRssiDbm' },
  maxMeanRssiDbm: { title: 'mean RSSI', unit: ' dBm', of: 'meanRssiDbm' },
  maxGapS: { title: 'longest gap', unit: ' s', of: 'gapS' },
};

/** Measures the frames of one link that one limit selects. */
export class LimitMeter {
  private readonly sums = { sent: 0, received: 0, levels: 0, rssiDbm: 0, gapS: 0 };
  /** The last reception, or the start of the selected stretch. */
  private heardS: number | undefined;

  constructor(
    private readonly limit: Limit,
    private readonly link: string,
  ) {}

  add({ link, timeS, distanceM, received, rssiDbm }: FrameRow): void {
    if (link !== this.link) return;
    const { fromS = -Infinity, toS = Infinity, withinM } = this.limit;
    if (timeS < fromS || timeS > toS || (withinM !== undefined && !(distanceM <= withinM))) {
      this.heardS = undefined;
      return;
    }
    const { sums } = this;
    sums.sent++;
    sums.gapS = Math.max(sums.gapS, timeS - (this.heardS ??= timeS));
    if (!received) return;
    this.heardS = timeS;
    sums.received++;
    if (Number.isNaN(rssiDbm)) return;
    sums.levels++;
    sums.rssiDbm += rssiDbm;
  }

  checks(): Check[] {
    const { sent, received, levels, rssiDbm, gapS } = this.sums;
    const { fromS, toS, withinM } = this.limit;
    const measured = {
      per: (sent - received) / sent,
      meanRssiDbm: rssiDbm / levels,
      gapS: sent ? gapS : NaN,
    };
    const scope = [
      `link ${this.link}`,
      fromS !== undefined && `from ${fromS} s`,
      toS !== undefined && `to ${toS} s`,
      withinM !== undefined && `within ${withinM} m`,
    ];
    return (Object.keys(BOUNDS) as Bound[]).flatMap((bound) => {
      const limit = this.limit[bound];
      if (limit === undefined) return [];
      const { title, unit, of } = BOUNDS[bound];
      // To the record's precision, so that a gap of exactly the limit passes.
      const value = Number(measured[of].toFixed(of === 'per' ? 12 : 6));
      const isLeast = bound.startsWith('min');
      const passed = isLeast ? value >= limit : value <= limit;
      const relation = passed ? (isLeast ? 'at least' : 'at most') : isLeast ? 'below' : 'above';
      const finding = Number.isNaN(value)
        ? `no ${title}, since no frame was ${sent ? 'received' : 'sent there'}`
        : `${title} ${Number(value.toPrecision(5))}${unit} is ${relation} ${limit}${unit}`;
      const text = `${scope.filter(Boolean).join(' ')}: ${finding}`;
      return [{ link: this.link, bound, limit, value: Number.isNaN(value) ? null : value, passed, text }];
    });
  }
}
