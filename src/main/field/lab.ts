import { basename, join, resolve } from 'node:path';
import type { DriveFacts, DriveOptions } from '../../api/compare.ts';
import { type DriveFrame, metresBetween } from '../../core/analysis/compare/drive.ts';
import { Route } from '../../core/analysis/compare/route.ts';
import { InputError } from '../../core/input-error.ts';
import { linkName } from '../../core/scenario/check.ts';
import type { GeometricChannel } from '../../core/scenario/link-schema.ts';
import { quote } from '../../formats/text/wording.ts';
import { recordedFeedOf } from '../feeds/recorded.ts';
import { FeedReplay } from '../feeds/replay.ts';
import { findLink, type LoadedScenario, loadScenario } from '../files/scenarios.ts';
import { RECORD_FILES } from '../runs/folder.ts';
import { openManifest, readFrames, recordFolderAt, stateOf } from '../runs/record-reader.ts';

const MAX_LAB_FRAMES = 2_000_000;
const ROUTE_TOLERANCE_M = 1;

export interface Drive {
  frames: DriveFrame[];
  facts: DriveFacts;
  warnings: string[];
}

/** The geometric link of a scenario that a drive is held against. */
export interface Site extends LoadedScenario {
  link: number;
  linkId: string;
  channel: GeometricChannel;
  route: Route;
}

/** From a scenario, or from the one in a run record. */
export async function loadSite(path: string, options: DriveOptions): Promise<Site> {
  const folder = recordFolderAt(path);
  if (folder) await openManifest(folder);
  const loaded = await loadScenario(folder ? join(folder, RECORD_FILES.scenario) : path);
  const { scenario, file } = loaded;
  const link = findLink(loaded, options.link);
  const linkId = linkName(scenario.links[link], link);
  const { channel } = scenario.links[link];
  if (channel.model !== 'geometric')
    throw new InputError(`the link ${quote(linkId)} has no positions; it needs the geometric model`, {
      file,
    });
  const feed = recordedFeedOf(file);
  const route = new Route(scenario, link, options.end, feed ? new FeedReplay(scenario, feed) : undefined);
  return { ...loaded, link, linkId, channel, route };
}

/** A run's frames, each at the place that its scenario gives for its time. */
export async function readLabDrive(path: string, { route, linkId }: Site): Promise<Drive> {
  const folder = recordFolderAt(path);
  if (!folder) throw new InputError('this is not the folder of a run record', { file: path });
  const manifest = await openManifest(folder);
  const file = join(folder, RECORD_FILES.frames);
  const frames: DriveFrame[] = [];
  let bypassed = 0;
  const warnings = await readFrames(file, ({ link, timeS, received, rssiDbm, distanceM, bypass }) => {
    if (link !== linkId) return;
    const { at, peer } = route.placesAt(timeS);
    if (Math.abs(Math.hypot(metresBetween(at, peer), route.heightM) - distanceM) > ROUTE_TOLERANCE_M) {
      const reason = `at ${timeS} s the antennas were not where the record's scenario or feed has them`;
      throw new InputError(reason, { file });
    }
    if (frames.push({ timeS, at, peer, received, rssiDbm }) > MAX_LAB_FRAMES)
      throw new InputError(`the link has more than the limit of ${MAX_LAB_FRAMES} frames`, { file });
    if (bypass) bypassed++;
  });
  if (frames.length === 0) throw new InputError(`the link ${quote(linkId)} has no frames`, { file });
  if (manifest.state !== 'finished')
    warnings.push(`${folder}: the run is ${stateOf(manifest, folder)}, not finished`);
  if (bypassed > 0) warnings.push(`${file}: fading was bypassed for ${bypassed} frames`);
  const facts = {
    ...{ source: basename(resolve(folder)), sender: '', senders: [], frames: frames.length },
    ...{ lost: frames.filter(({ received }) => !received).length, simulated: manifest.simulated },
  };
  return { frames, facts, warnings };
}
