// The flags with which `run` follows a feed.
import { type Command, InvalidArgumentError } from 'commander';
import { z } from 'zod';
import { feedOptionsSchema, type Mount } from '../../api/feeds.ts';
import { InputError } from '../../core/input-error.ts';
import { linkName } from '../../core/scenario/check.ts';
import { type Point, pointSchema } from '../../core/scenario/scene-schema.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import type { FeedChoice } from '../feeds/fed-run.ts';
import { parseAddress } from '../feeds/pose-feed.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';
import { Progress } from './output.ts';

export interface FeedFlags {
  feed?: string;
  tx?: Mount;
  rx?: Mount;
  feedLead?: number;
  feedMaxSpeed?: number;
  feedOffset?: Point;
  feedRotation?: number;
  feedWait?: number;
}

const DEFAULT_WAIT_S = 30;

const pointOf = (text: string): Point | undefined =>
  pointSchema.safeParse(text.split(',').map((part) => parseDecimal(part.trim()))).data;

function parseOffset(text: string): Point {
  const point = pointOf(text);
  if (!point) throw new InvalidArgumentError('It must be X,Y in metres.');
  return point;
}

const parseMount = (text: string): Mount => pointOf(text) ?? parseNonEmpty(text);

export function addFeedFlags(command: Command): Command {
  const { leadMs, maxSpeedMps, rotationDeg } = feedOptionsSchema.shape;
  const mount = "with a feed: a vehicle's id or name, or a point X,Y, for the first link's";
  return command
    .option(
      '--feed <address>',
      'follow rdb, rdb+udp, osi, sumo or json://HOST:PORT, or an OSI trace file',
      parseNonEmpty,
    )
    .option('--tx <vehicle>', `${mount} transmitter`, parseMount)
    .option('--rx <vehicle>', `${mount} receiver`, parseMount)
    .option(
      '--feed-lead <ms>',
      'how far ahead frames are sent (default: 10)',
      numberParser(leadMs.unwrap(), 'from 1 to 1000'),
    )
    .option(
      '--feed-max-speed <m/s>',
      'for the Doppler window (default: 50)',
      numberParser(maxSpeedMps.unwrap(), 'from 1 to 150'),
    )
    .option(
      '--feed-rotation <deg>',
      'turn the feed counter-clockwise',
      numberParser(rotationDeg.unwrap(), 'from -360 to 360'),
    )
    .option('--feed-offset <x,y>', 'then shift it, in metres', parseOffset)
    .option(
      '--feed-wait <s>',
      `for the antennas' vehicles (default: ${DEFAULT_WAIT_S})`,
      numberParser(z.number().min(0.1).max(86_400), 'from 0.1 to 86400'),
    );
}

/** Runs `work` with the feed open, if the flags name one. */
export async function withFeed<Result>(
  flags: FeedFlags,
  { links }: Scenario,
  work: (feed: FeedChoice | undefined) => Promise<Result>,
): Promise<Result> {
  const { tx, rx, feedLead, feedMaxSpeed, feedOffset, feedRotation, feedWait } = flags;
  if (flags.feed === undefined) {
    if (
      [tx, rx, feedLead, feedMaxSpeed, feedOffset, feedRotation, feedWait].every((flag) => flag === undefined)
    )
      return work(undefined);
    throw new InputError('is needed for --tx, --rx and the --feed-… options', { key: '--feed' });
  }
  const link = linkName(links[0], 0);
  const { data: options, error } = feedOptionsSchema.safeParse({
    bindings: [
      { link, end: 'tx', to: tx },
      { link, end: 'rx', to: rx },
    ].filter(({ to }) => to !== undefined),
    ...{ leadMs: feedLead, maxSpeedMps: feedMaxSpeed, offsetM: feedOffset, rotationDeg: feedRotation },
  });
  if (!options) throw new InputError(error.issues[0].message, { key: '--tx or --rx' });
  const { FeedConnection } = await import('../feeds/connection.ts');
  const connection = await FeedConnection.open(parseAddress(flags.feed, '--feed'));
  new Progress().say(`following ${connection.address}`);
  try {
    return await work({ ...options, connection, waitS: feedWait ?? DEFAULT_WAIT_S });
  } finally {
    await connection.close();
  }
}
