import type { SpokenFormat } from '../../../api/modems.ts';
import type { FrameRow } from '../../../formats/run/frame-row.ts';
import type { Plan } from '../../engine/plan.ts';
import type { Modem } from '../modem.ts';
import { Speaker } from '../software/speaker.ts';

/** Speaks a run's software frames into a modem's terminal, and knows how far they have come out again. */
export class SoftwareFeed {
  /** The run's time up to which every frame has been read back. */
  heardUntilS = -Infinity;
  private readonly speaker: Speaker;
  private readonly linkId: string;
  private readonly periodS: number;
  private readonly marks: { bytes: number; untilS: number }[] = [];
  private bytes = 0;

  constructor(
    private readonly modem: Modem,
    format: SpokenFormat,
    scenario: Plan['scenario'],
    link: number,
  ) {
    this.speaker = new Speaker(format, scenario, link);
    this.linkId = scenario.links[link].id;
    this.periodS = 1 / scenario.links[link].modem.framesPerSecond;
    modem.keepsRunTime = true;
    modem.senders.followed.expectFrom(-this.periodS);
  }

  get isDrained(): boolean {
    return this.marks.length === 0;
  }

  speak(rows: readonly FrameRow[]): void {
    const last = rows.findLast(({ link }) => link === this.linkId);
    if (!last) return;
    for (const bytes of [...(this.bytes === 0 ? [this.speaker.header] : []), this.speaker.speak(rows)]) {
      this.modem.terminal?.write(bytes);
      this.bytes += bytes.length;
    }
    this.marks.push({ bytes: this.bytes, untilS: last.elapsedS + 0.75 * this.periodS });
  }

  settle(): void {
    const read = this.marks.findLastIndex(({ bytes }) => bytes <= this.modem.recent.bytes);
    if (read < 0) return;
    this.heardUntilS = this.marks.splice(0, read + 1)[read].untilS;
    this.modem.settle(this.heardUntilS);
  }
}
