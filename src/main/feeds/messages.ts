// What the threads of a fed run tell each other, over broadcast channels that are known by name.
import type { PoseDelay } from '../../api/feeds.ts';
import type { Placement } from '../../core/tracking/placement.ts';
import type { PoseFrame } from '../../core/tracking/pose-frame.ts';
import type { Pace } from './pose-feed.ts';

/** From the feed's thread to the channel's. `input` is a warning for the record. */
export type FromFeed = { frame: PoseFrame; arrivedMs: number } | { input: string };
export type ToFeed = [pace: Pace, sinceMs: number];

/** From the channel's thread to the record. */
export interface ToRecord {
  entries: Uint8Array[];
  delayMs: PoseDelay | null;
}

export interface LiveFeedPlan {
  kind: 'live';
  maxSpeedMps: number;
  placement: Placement;
  /** Holds every vehicle with an antenna. */
  first: PoseFrame;
  feedChannel: string;
  recordChannel: string;
}

export type FeedPlan = LiveFeedPlan | { kind: 'replay'; file: string };
