import { shareText } from '../../api/forecast.ts';
import type { ChannelTotals, EventType, RunEvent } from '../../api/run.ts';
import { powerToDb } from '../../core/math/units.ts';
import type { LinkSource } from './link-source.ts';

/** A geometric model always leaves a little out; this much changes the level by 0.04 dB. */
const NOTABLE_SHARE = 0.01;
/** A condition that comes back sooner than this is the same episode. */
const EPISODE_GAP_S = 1;

export type Notify = (type: EventType, message: string, details: Pick<RunEvent, 'link' | 'count'>) => void;

/** Keeps the channels' statistics, and tells when a channel is not what the scenario asks for. */
export class ChannelWatch {
  /** The most of any link, in the last region. */
  activePaths = 0;
  droppedPowerShare = 0;
  private regions = 0;
  private maxActivePaths = 0;
  private maxShare = 0;
  private shareSum = 0;
  private readonly lastDropping: Float64Array;
  private readonly lastOmitting: Float64Array;
  private readonly lastIndoors: Float64Array;

  constructor(
    private readonly links: readonly LinkSource[],
    private readonly regionS: number,
    private readonly notify: Notify,
  ) {
    this.lastDropping = new Float64Array(links.length).fill(-Infinity);
    this.lastOmitting = this.lastDropping.slice();
    this.lastIndoors = this.lastDropping.slice();
  }

  get totals(): Pick<ChannelTotals, 'maxActivePaths' | 'maxDroppedPowerShare' | 'meanDroppedPowerShare'> {
    return {
      maxActivePaths: this.maxActivePaths,
      maxDroppedPowerShare: this.maxShare,
      meanDroppedPowerShare: this.shareSum / Math.max(1, this.regions),
    };
  }

  observe(): void {
    this.activePaths = this.droppedPowerShare = 0;
    for (let i = 0; i < this.links.length; i++) {
      const { source, name: link } = this.links[i];
      const { activePaths, droppedPaths, droppedPowerShare, omittedPowerShare, sight } = source.facts;
      const share = droppedPowerShare - omittedPowerShare;
      this.activePaths = Math.max(this.activePaths, activePaths);
      this.droppedPowerShare = Math.max(this.droppedPowerShare, droppedPowerShare);
      if ((droppedPaths > 0 || share >= NOTABLE_SHARE) && this.begins(this.lastDropping, i)) {
        const amount = `${(100 * share).toPrecision(3)} % of the power (${powerToDb(share).toFixed(1)} dB)`;
        const remedy = 'widen emulator.maxDelayNs or maxDopplerHz';
        this.notify('out-of-window', `paths with ${amount} are outside the windows and dropped; ${remedy}`, {
          link,
        });
      }
      if (omittedPowerShare >= NOTABLE_SHARE && this.begins(this.lastOmitting, i)) {
        this.notify(
          'paths-omitted',
          `the weaker paths, with ${shareText(omittedPowerShare)} of the power, are left out`,
          { link },
        );
      }
      if (sight === 'indoors' && this.begins(this.lastIndoors, i)) {
        this.notify('indoors', 'an antenna is inside a building, so only the line over the roof reaches it', {
          link,
        });
      }
    }
    this.regions++;
    this.maxActivePaths = Math.max(this.maxActivePaths, this.activePaths);
    this.maxShare = Math.max(this.maxShare, this.droppedPowerShare);
    this.shareSum += this.droppedPowerShare;
  }

  private begins(lastSeen: Float64Array, link: number): boolean {
    const gapS = (this.regions - lastSeen[link]) * this.regionS;
    lastSeen[link] = this.regions;
    return gapS > EPISODE_GAP_S;
  }
}
