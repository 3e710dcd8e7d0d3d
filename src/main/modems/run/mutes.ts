import type { RunEvent } from '../../../api/run.ts';

/** Further back than any modem's frame can be late. */
const KEPT_S = 30;

/** The stretches of a run in which the radio passed no signal, so that a frame's fate says nothing of the channel. */
export class Mutes {
  private stretches: { link: string | undefined; fromS: number; toS: number }[] = [];

  note(events: readonly RunEvent[]): void {
    for (const { type, link, elapsedS } of events) {
      if (type === 'muted') {
        this.stretches = this.stretches.filter(({ toS }) => toS > elapsedS - KEPT_S);
        this.stretches.push({ link, fromS: elapsedS, toS: Infinity });
      } else if (type === 'unmuted') {
        const open = this.stretches.findLast((one) => one.link === link && one.toS === Infinity);
        if (open) open.toS = elapsedS;
      }
    }
  }

  covers(link: string, elapsedS: number): boolean {
    return this.stretches.some((one) => one.link === link && one.fromS <= elapsedS && elapsedS < one.toS);
  }
}
