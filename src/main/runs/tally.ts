import type { FrameTotals, Reception } from '../../api/run.ts';
import type { FrameRow } from '../../formats/run/frame-row.ts';

interface Counts {
  sent: number;
  received: number;
  unnumbered: number;
  levels: number;
  levelSumDbm: number;
}

const noCounts = (): Counts => ({ sent: 0, received: 0, unnumbered: 0, levels: 0, levelSumDbm: 0 });

function receptionOf({ sent, received, unnumbered, levels, levelSumDbm }: Counts): Reception {
  return {
    framesSent: sent,
    framesReceived: received,
    per: sent > 0 && unnumbered === 0 ? (sent - received) / sent : null,
    ...(unnumbered > 0 && { lossUnknown: true }),
    meanRssiDbm: levels > 0 ? levelSumDbm / levels : null,
  };
}

function count(counts: Counts, { received, rssiDbm, seq }: FrameRow): void {
  counts.sent++;
  if (!received) return;
  counts.received++;
  if (Number.isNaN(seq)) counts.unnumbered++;
  if (Number.isNaN(rssiDbm)) return;
  counts.levels++;
  // Rounded as in the file, so that a summary and its file give the same mean.
  counts.levelSumDbm += Math.round(rssiDbm * 100) / 100;
}

/** Counts frames, in all and for each link. */
export class Tally {
  private readonly all = noCounts();
  private readonly links: Map<string, Counts>;

  constructor(linkNames: readonly string[] = []) {
    this.links = new Map(linkNames.map((name) => [name, noCounts()]));
  }

  get totals(): FrameTotals {
    const links = [...this.links].map(([link, counts]) => ({ link, ...receptionOf(counts) }));
    return { ...receptionOf(this.all), links };
  }

  add(row: FrameRow): void {
    let link = this.links.get(row.link);
    if (!link) this.links.set(row.link, (link = noCounts()));
    count(link, row);
    count(this.all, row);
  }
}
