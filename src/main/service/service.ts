import { join } from 'node:path';
import type { COMMANDS } from '../../api/commands.ts';
import { Calibrating, calibrationHandlers } from '../calibrating/handlers.ts';
import { deviceHandlers } from '../devices/handlers.ts';
import { scenarioHandlers } from '../editing/handlers.ts';
import { estimationHandlers } from '../estimating/handlers.ts';
import { BenchFeed, feedHandlers } from '../feeds/bench-feed.ts';
import { validatingHandlers } from '../validating/handlers.ts';
import { BenchModems, modemHandlers } from '../modems/handlers.ts';
import { compareHandlers } from '../field/handlers.ts';
import { Records } from '../viewing/records.ts';
import { appHandlers } from './app-handlers.ts';
import { Connection } from './connection.ts';
import type { Dialogs, Handlers } from './handlers.ts';
import { Live, liveHandlers } from './live.ts';
import { recordHandlers } from './record-handlers.ts';
import { Settings } from './settings.ts';
import { UserFiles } from './user-files.ts';

/** The bench behind every host. It outlives its pages, so a run goes on through a reload. */
export class Service {
  readonly settings: Settings;
  readonly files: UserFiles;
  readonly records: Records;
  readonly live: Live;
  readonly modems: BenchModems;
  readonly feed: BenchFeed;
  readonly calibrating: Calibrating;
  /** Run on closing, last first. */
  readonly closers: (() => Promise<unknown>)[];
  private readonly handlers: Handlers<typeof COMMANDS>;

  constructor(
    readonly home: string,
    dialogs?: Dialogs,
  ) {
    this.settings = new Settings(home);
    this.files = new UserFiles(dialogs);
    this.records = new Records(join(home, 'runs'));
    this.live = new Live(this.records);
    this.feed = new BenchFeed(home);
    this.closers = [this.settings, this.files, this.records, this.feed, this.live].map(
      (part) => () => part.close(),
    );
    this.calibrating = new Calibrating(home);
    this.closers.push(() => this.calibrating.close());
    this.modems = new BenchModems(home, this.live);
    if (dialogs) this.modems.trust = 'desktop';
    this.closers.push(() => this.modems.close());
    this.handlers = {
      ...appHandlers(this),
      ...calibrationHandlers(this),
      ...feedHandlers(this),
      ...deviceHandlers(this),
      ...compareHandlers(this),
      ...estimationHandlers(this),
      ...liveHandlers(this),
      ...modemHandlers(this),
      ...recordHandlers(this),
      ...scenarioHandlers(this),
      ...validatingHandlers(this),
    };
  }

  connect(send: (reply: string) => void): Connection {
    return new Connection(this.handlers, (reply) => send(this.files.withoutScratchPaths(reply)));
  }

  /** Stops a run, and waits until its record is whole. */
  async close(): Promise<void> {
    for (const close of this.closers.splice(0).reverse()) await close();
  }
}
