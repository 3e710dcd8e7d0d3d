import type { Pacer } from '../engine/pacer.ts';
import type { Plan } from '../engine/plan.ts';
import { LiveDriver } from './live-driver.ts';
import type { FeedPlan } from './messages.ts';
import { type FeedDriver, FeedReplay } from './replay.ts';

export function driverOf({ scenario, designs }: Plan, feed: FeedPlan, pacer: Pacer): FeedDriver {
  if (feed.kind === 'replay') return new FeedReplay(scenario, feed.file);
  const regionS = designs[0].regionSamples / designs[0].sampleRateHz;
  return new LiveDriver(scenario, feed, () =>
    pacer.running ? pacer.position(performance.now()) * regionS : undefined,
  );
}
