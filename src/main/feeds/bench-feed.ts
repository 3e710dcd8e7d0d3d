import { join } from 'node:path';
import {
  FEED_KINDS,
  type feedCommands,
  type FeedSetup,
  feedSetupSchema,
  type FeedView,
} from '../../api/feeds.ts';
import { isActive } from '../../api/live.ts';
import { InputError } from '../../core/input-error.ts';
import type { Georeference } from '../../core/scenario/scene-schema.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { placeVehicle, withScenery } from '../../core/tracking/placement.ts';
import type { RunOptions } from '../engine/open-run.ts';
import { readJsonFile } from '../files/json-file.ts';
import { kindOfPath } from '../files/read.ts';
import { writeJsonFile } from '../files/write.ts';
import { oneAtATime } from '../one-at-a-time.ts';
import type { Handlers } from '../service/handlers.ts';
import { withScenario } from '../service/scenario-ref.ts';
import type { Service } from '../service/service.ts';
import { endsOf } from './binding.ts';
import { FeedConnection, placementOf } from './connection.ts';
import { formatAddress, type NetworkAddress } from './pose-feed.ts';

const MAX_SETUP_BYTES = 2 ** 20;
const START_WAIT_S = 5;

const addressOf = ({ kind, host, port }: FeedSetup): NetworkAddress => ({
  kind,
  host,
  port: port ?? FEED_KINDS[kind].port,
});

/** The bench's own feed: `feed.json` in the home folder, and the connection that it asks for. */
export class BenchFeed {
  /** Of the scene that the Feed screen shows. */
  georeference: Georeference | undefined;
  private readonly file: string;
  private stored: FeedSetup | undefined;
  private open: { address: string; connection: FeedConnection } | undefined;
  private readonly inTurn = oneAtATime();

  constructor(home: string) {
    this.file = join(home, 'feed.json');
  }

  async setup(): Promise<FeedSetup> {
    return (this.stored ??= await this.read());
  }

  async configure(setup: FeedSetup): Promise<FeedSetup> {
    await this.inTurn(async () => {
      await writeJsonFile(this.file, setup);
      this.stored = setup;
    });
    await this.connection();
    return setup;
  }

  /** Undefined while the feed is off. */
  connection(): Promise<FeedConnection | undefined> {
    return this.inTurn(async () => {
      const setup = await this.setup();
      const address = setup.enabled ? formatAddress(addressOf(setup)) : undefined;
      if (this.open?.address !== address || this.open?.connection.ended) await this.disconnect();
      if (address === undefined || this.open) return this.open?.connection;
      this.open = { address, connection: await FeedConnection.open(addressOf(setup)) };
      await this.open.connection.call('setPace', 'real-time');
      return this.open.connection;
    });
  }

  /** What a run takes from the set-up. A scenario without geometry takes nothing. */
  async runOptions(scenario: Scenario): Promise<Pick<RunOptions, 'feed' | 'durationS'>> {
    if (endsOf(scenario).length === 0) return {};
    const [connection, setup] = [await this.connection(), await this.setup()];
    return connection
      ? { feed: { ...setup, connection, waitS: START_WAIT_S }, durationS: setup.durationS }
      : {};
  }

  async view(): Promise<FeedView | null> {
    const connection = await this.connection();
    if (!connection) return null;
    const { health, vehicles, anchors } = await connection.call('view');
    const placement = placementOf(anchors, this.georeference, await this.setup());
    return {
      health,
      vehicles: vehicles.map((vehicle) => placeVehicle(placement, vehicle)),
      delayMs: connection.delayMs,
      sceneRevision: JSON.stringify([health.sceneryObjects, placement]),
    };
  }

  close(): Promise<void> {
    return this.inTurn(() => this.disconnect());
  }

  private async disconnect(): Promise<void> {
    await this.open?.connection.close();
    this.open = undefined;
  }

  private async read(): Promise<FeedSetup> {
    const { file } = this;
    if (kindOfPath(file) === 'nothing') return feedSetupSchema.parse({});
    return readJsonFile(file, {
      schema: feedSetupSchema,
      version: 1,
      maxBytes: MAX_SETUP_BYTES,
      advice: 'mend the file, or set the feed up again on the Feed screen',
    });
  }
}

export const feedHandlers = ({ feed, files, live }: Service): Handlers<typeof feedCommands> => ({
  'feed.setup': () => feed.setup(),
  'feed.configure': (setup) => {
    if (isActive(live.state))
      throw new InputError('a run is in progress; stop it before you change the feed');
    return feed.configure(setup);
  },
  'feed.view': () => feed.view(),
  'feed.scene': ({ scenario: ref }) =>
    withScenario(files, ref, async ({ scenario }) => {
      const [scene, ends] = [{ ...scenario.scene, vehicles: [] }, endsOf(scenario)];
      feed.georeference = scene.georeference;
      // `feed.view` tells why a feed does not open.
      const connection = await feed.connection().catch(() => undefined);
      if (!connection) return { scene, ends };
      const placement = placementOf(
        (await connection.call('view')).anchors,
        scene.georeference,
        await feed.setup(),
      );
      return { scene: withScenery(scene, await connection.sceneryIn(placement)), ends };
    }),
});
