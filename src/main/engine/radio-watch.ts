import { type EventType, makeEvent, type Moment } from '../../api/run.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { StreamSender } from '../radios/stream-sender.ts';
import { MAX_REPEATS } from '../radios/virtual/frame-buffer.ts';
import type { Batch } from './messages.ts';
import type { Timeline } from './timeline.ts';

type Tell = (type: EventType, region: number, message: string) => void;

function watchSilence(sender: StreamSender, tell: Tell): void {
  sender.on('silent', () => {
    tell('peer-silent', sender.status.playedRegions, 'the radio does not answer');
    sender.once('status', () => tell('peer-back', sender.status.playedRegions, 'the radio answers again'));
  });
}

/** A radio repeats its last frame for a while, and then passes nothing. Its count of lost regions tells when. */
function watchMuting(sender: StreamSender, tell: Tell): void {
  let before = sender.status;
  let gap = { fromRegion: 0, lost: 0 };
  sender.on('status', () => {
    const { status } = sender;
    if (status.playedRegions === before.playedRegions) return;
    const lost = status.lost - before.lost;
    const wasMuted = gap.lost > MAX_REPEATS;
    // Of the regions for which it had no frame when it last spoke, most have stayed without.
    if (lost > 0 && 2 * lost >= status.playedRegions - before.nextRegion) {
      gap = { fromRegion: gap.lost > 0 ? gap.fromRegion : before.nextRegion, lost: gap.lost + lost };
      if (!wasMuted && gap.lost > MAX_REPEATS)
        tell('muted', gap.fromRegion, 'the radio has run out of frames, and passes no signal');
    } else {
      if (wasMuted) tell('unmuted', status.playedRegions, 'the radio passes the signal again');
      gap.lost = 0;
    }
    before = status;
  });
}

/** Tells when a radio goes and comes back. These events go ahead of any batch that waits for the radio. */
export function watchRadio(
  senders: readonly StreamSender[],
  timeline: Timeline,
  isRemote: boolean,
  post: (batch: Batch) => void,
): void {
  const momentOf = (region: number): Moment => {
    const elapsedS = roundTo(region * timeline.regionS, 6);
    return { elapsedS, timeS: roundTo(elapsedS + timeline.now.timeS - timeline.now.elapsedS, 6) };
  };
  for (const [i, sender] of senders.entries()) {
    const tell: Tell = (type, region, message) => {
      const event = makeEvent(type, momentOf(region), message, { link: timeline.links[i].name });
      post({ bursts: [], events: [event], doneBeforeSample: 0 });
    };
    watchMuting(sender, tell);
    if (isRemote) watchSilence(sender, tell);
  }
}
