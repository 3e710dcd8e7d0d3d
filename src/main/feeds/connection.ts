import { randomUUID } from 'node:crypto';
import type { FeedOptions, PoseDelay } from '../../api/feeds.ts';
import { toRadians } from '../../core/math/units.ts';
import type { Georeference } from '../../core/scenario/scene-schema.ts';
import {
  type FixedScenery,
  type Placement,
  placeBox,
  placementBetween,
  placePoint,
  sceneryOf,
} from '../../core/tracking/placement.ts';
import type { PoseFrame } from '../../core/tracking/pose-frame.ts';
import { projector } from '../../formats/frame.ts';
import { WorkerCalls } from '../worker-calls.ts';
import type { FeedFunctions } from './feed-worker.ts';
import type { FeedAddress } from './pose-feed.ts';

/** By the projections where feed and scene both have one; then by the engineer's rotation and offset. */
export function placementOf(
  anchors: PoseFrame['anchors'],
  georeference: Georeference | undefined,
  { rotationDeg, offsetM }: FeedOptions,
): Placement {
  const given = { angleRad: toRadians(rotationDeg), scale: 1, offsetM };
  if (!anchors || !georeference) return given;
  const { toMetres } = projector(georeference);
  return placementBetween(
    anchors.map(({ point }) => point),
    anchors.map(({ lonLat }) => placePoint(given, toMetres(lonLat))),
  );
}

/** An open feed, in a thread of its own. It can outlast runs, and so keeps scenery that is sent only once. */
export class FeedConnection extends WorkerCalls<FeedFunctions> {
  address = '';
  /** Of the run that follows it. */
  delayMs: PoseDelay | null = null;

  private constructor(readonly channelName: string) {
    super('feed-worker', channelName);
  }

  static async open(address: FeedAddress): Promise<FeedConnection> {
    const connection = new FeedConnection(randomUUID());
    try {
      connection.address = await connection.call('open', address);
      return connection;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  async sceneryIn(placement: Placement): Promise<FixedScenery> {
    return sceneryOf((await this.call('scenery')).map((object) => placeBox(placement, object)));
  }

  override async close(): Promise<void> {
    await this.call('close').catch(() => undefined);
    await super.close();
  }
}
