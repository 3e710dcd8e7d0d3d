// A driving simulator's poses in place of a scenario's own vehicles.
import { z } from 'zod';
import type { FedVehicle } from '../core/tracking/pose-frame.ts';
import { takes } from './define.ts';
import { type Point, type Scene, scenarioRefSchema } from './scenario-ref.ts';

/** By the scheme of their addresses. A feed that `listens` waits for datagrams; the others connect. */
export const FEED_KINDS = {
  rdb: { title: 'VTD RDB over TCP', port: 48190, listens: false },
  'rdb+udp': { title: 'VTD RDB over UDP', port: 48190, listens: true },
  osi: { title: 'ASAM OSI from esmini', port: 48198, listens: true },
  sumo: { title: 'SUMO over TraCI', port: 8813, listens: false },
  json: { title: 'JSON over UDP', port: 48300, listens: true },
} as const;
export type FeedKind = keyof typeof FEED_KINDS;

const metres = z.number().min(-2e7).max(2e7);
const point = z.tuple([metres, metres]);

/** A vehicle's id or name, or a fixed point of the scene. */
const mountSchema = z.union([z.string().min(1).max(200), point]);
export type Mount = z.output<typeof mountSchema>;

export const feedOptionsSchema = z.object({
  /** An end that is not listed stays where the scenario puts it. */
  bindings: z
    .array(z.object({ link: z.string(), end: z.enum(['tx', 'rx']), to: mountSchema }))
    .max(256)
    .default([]),
  leadMs: z.number().min(1).max(1000).default(10),
  /** The Doppler window is laid out for this speed. */
  maxSpeedMps: z.number().min(1).max(150).default(50),
  /** The feed is turned about its origin, and then shifted. */
  rotationDeg: z.number().min(-360).max(360).default(0),
  offsetM: point.default([0, 0]),
});
export type FeedOptions = z.output<typeof feedOptionsSchema>;

export const feedSetupSchema = feedOptionsSchema.extend({
  version: z.literal(1).default(1),
  /** Runs follow the feed. */
  enabled: z.boolean().default(false),
  kind: z.enum(Object.keys(FEED_KINDS) as [FeedKind]).default('rdb'),
  host: z.string().trim().min(1).max(255).default('127.0.0.1'),
  /** Default: that of the kind. */
  port: z.int().min(0).max(65_535).optional(),
  /** Default: the scenario's. */
  durationS: z.number().min(0.001).max(1e6).optional(),
});
export type FeedSetup = z.output<typeof feedSetupSchema>;

export interface FeedHealth {
  address: string;
  state: 'waiting' | 'live' | 'paused' | 'silent';
  /** Why a connection is not there. */
  problem: string | null;
  frames: number;
  /** These three are over the last two seconds of frames. */
  rateHz: number | null;
  /** The root mean square of the arrivals about a steady clock. */
  jitterMs: number | null;
  /** Simulator seconds in one of ours. */
  speed: number | null;
  simulatorS: number | null;
  /** Since the newest pose arrived. */
  ageMs: number | null;
  sceneryObjects: number;
  faults: { cause: string; count: number }[];
}

/** From a pose's arrival until the radio plays the first coefficient frame that holds it. */
export interface PoseDelay {
  median: number;
  p99: number;
  max: number;
}

/** In the scene's axes. */
export interface FeedView {
  health: FeedHealth;
  vehicles: FedVehicle[];
  /** Null unless a run follows the feed. */
  delayMs: PoseDelay | null;
  /** Changes when the feed's place or scenery does. */
  sceneRevision: string;
}

export interface FeedScene {
  scene: Scene;
  /** Each antenna, with where the scenario puts it. */
  ends: { link: string; end: 'tx' | 'rx'; to: string | Point }[];
}

export const feedCommands = {
  'feed.setup': takes(z.object({})).gives<FeedSetup>(),
  /** Stores the set-up, and opens or closes the feed to match. */
  'feed.configure': takes(feedSetupSchema).gives<FeedSetup>(),
  /** Null while the feed is off. */
  'feed.view': takes(z.object({})).gives<FeedView | null>(),
  /** A scenario's scene with the feed's scenery. `feed.view` then places vehicles in it. */
  'feed.scene': takes(z.object({ scenario: scenarioRefSchema })).gives<FeedScene>(),
};
