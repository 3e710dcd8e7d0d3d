import { constants, getPriority, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import type { Snapshot, Spectra } from '../../api/records.ts';
import type { Scene } from '../../api/scenario-ref.ts';
import { InputError } from '../../core/input-error.ts';
import { recordedFeedOf } from '../feeds/recorded.ts';
import { FeedReplay } from '../feeds/replay.ts';
import { type LoadedScenario, loadScenario } from '../files/scenarios.ts';
import { answerCalls } from '../worker-calls.ts';
import { ChannelView } from './channel-view.ts';
import type { Instant } from './open-record.ts';

let loading: Promise<LoadedScenario> | undefined;
let feed: FeedReplay | undefined;
let shown: { link: number; view: ChannelView } | undefined;

const load = (): Promise<LoadedScenario> => (loading ??= loadScenario(workerData as string));

async function viewOf(link: number): Promise<ChannelView> {
  const { scenario, file } = await load();
  if (link >= scenario.links.length)
    throw new InputError(`the scenario has no link number ${link}`, { file });
  const recorded = feed ? undefined : recordedFeedOf(file);
  if (recorded) feed = new FeedReplay(scenario, recorded);
  if (shown?.link !== link) shown = { link, view: new ChannelView(scenario, link, feed) };
  return shown.view;
}

const functions = {
  scene: async (): Promise<Scene> => (await load()).scenario.scene,
  snapshot: async (link: number, instant: Instant): Promise<Snapshot> =>
    (await viewOf(link)).snapshot(instant),
  spectra: async (link: number, instants: Instant[]): Promise<Spectra> =>
    (await viewOf(link)).spectra(instants),
};
export type ViewFunctions = typeof functions;

// A run's threads go first. Elsewhere this would lower the whole process.
if (process.platform === 'linux')
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
answerCalls(functions);
