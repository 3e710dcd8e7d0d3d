import type { StreamSender } from '../radios/stream-sender.ts';
import type { Batch } from './messages.ts';

/** For a radio that has no sample port to ask: passes each batch on once its status says that it is played. */
export function postWhenPlayed(
  senders: readonly StreamSender[],
  regionSamples: number,
  post: (batch: Batch) => void,
): (batch: Batch) => void {
  const held: Batch[] = [];
  const isPlayed = ({ doneBeforeSample }: Batch): boolean =>
    senders.every(({ status }) => status.playedRegions * regionSamples >= doneBeforeSample);
  return (batch) => {
    held.push(batch);
    while (held.length > 0 && isPlayed(held[0])) post(held.shift() as Batch);
  };
}
