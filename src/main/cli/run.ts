import { type Command, Option } from 'commander';
import type { RunLabel } from '../../api/run.ts';
import { powerToDb } from '../../core/math/units.ts';
import { durationSchema } from '../../core/scenario/schema.ts';
import { Run } from '../engine/run.ts';
import type { FeedChoice } from '../feeds/fed-run.ts';
import { type LoadedScenario, loadScenario } from '../files/scenarios.ts';
import type { OpenRadio } from '../radios/open-radio.ts';
import type { Manifest } from '../runs/manifest.ts';
import { numberParser, parseNonEmpty, SCENARIO_HELP, seedOption, textParser } from './arguments.ts';
import { addFeedFlags, type FeedFlags, feedRows, withFeed } from './feed-flags.ts';
import { addFrontEndOptions, type FrontEndFlags, frontEndOf } from './front-end-flags.ts';
import { interruption, whenAborted } from './interrupt.ts';
import { modemOption, modemsOf } from './modem-flags.ts';
import { dbm, percent, printResult, Progress, table } from './output.ts';
import { addRadioOptions, levelsText, radioChoiceOf, type RadioFlags } from './radio-flags.ts';
import { homeOption } from './serve.ts';

interface Flags extends Partial<RunLabel>, FeedFlags, FrontEndFlags, RadioFlags {
  seed?: number;
  duration?: number;
  fast?: boolean;
  out?: string;
  bypass?: boolean;
  freeRunning?: boolean;
  modem?: string[];
}

/** The progress line's PER is over this many frames. */
const RECENT_FRAMES = 100;

function showProgress(run: Run, progress: Progress): void {
  const { startS, durationS } = run.plan.scenario;
  const recent: boolean[] = [];
  let rssiDbm: number | undefined;
  let lossUnknown = false;
  run.on('report', ({ rows, events, health }) => {
    for (const row of rows) {
      if (recent.push(row.received) > RECENT_FRAMES) recent.shift();
      if (row.received) [rssiDbm, lossUnknown] = [row.rssiDbm || undefined, Number.isNaN(row.seq)];
    }
    for (const { severity, timeS, link, message } of events) {
      const where = link === undefined ? '' : `, link ${link}`;
      if (severity !== 'info') progress.say(`${severity} at ${timeS.toFixed(2)} s${where}: ${message}`);
    }
    if (!health || (recent.length === 0 && run.plan.softwareModems)) return;
    progress.update(() =>
      [
        `${run.record.manifest.simulated ? 'simulated' : 'emulated'} ${Math.min(health.timeS - startS, durationS).toFixed(1)}/${durationS.toFixed(1)} s`,
        `${health.activePaths} paths`,
        ...(recent.length > 0
          ? [
              `RSSI ${dbm(recent.includes(true) ? rssiDbm : undefined)}`,
              `PER ${lossUnknown ? 'unknown' : percent(recent.filter((received) => !received).length / recent.length)}`,
            ]
          : []),
        `late ${health.lateRegions}`,
        ...(health.levels ? [levelsText(health.levels)] : []),
      ].join('  '),
    );
  });
}

function describe(
  { name, state, simulated, seed, feed, summary = {} }: Manifest,
  folder: string,
  radio: OpenRadio,
): string {
  const {
    regions,
    emulatedS,
    lateRegions,
    lostRegions,
    maxDroppedPowerShare: dropped,
    sendDelayMs,
  } = summary;
  const links = (summary.links ?? []).map(({ link, framesSent, framesReceived, per, meanRssiDbm }) => [
    `Link ${link}`,
    framesSent === 0
      ? 'no frames were recorded'
      : per === null
        ? `${framesReceived} frames received, loss unknown, mean RSSI ${dbm(meanRssiDbm)}`
        : `${framesReceived} of ${framesSent} frames received, PER ${percent(per)}, mean RSSI ${dbm(meanRssiDbm)}`,
  ]);
  const delays =
    sendDelayMs &&
    `${sendDelayMs.median} ms at the median, ${sendDelayMs.p99} at 99 %, ${sendDelayMs.max} at worst`;
  return table([
    [
      'Run',
      `${name} (${simulated ? 'simulated, ' : ''}seed ${seed}): ${state} after ${emulatedS?.toFixed(2)} s`,
    ],
    ...(radio.name === 'virtual' ? [] : [['Radio', radio.description]]),
    ...(radio.summary ?? []),
    ...links,
    [
      'Paths',
      `up to ${summary.maxActivePaths} active; ${dropped ? `at worst ${powerToDb(dropped).toFixed(1)} dB of the power` : 'none'} dropped`,
    ],
    ['Stream', `${regions} regions, ${lateRegions} late, ${lostRegions} lost`],
    ...(delays ? [['Send delay', delays]] : []),
    ...feedRows(feed),
    ['Record', folder],
  ]);
}

async function runLoaded(
  loaded: LoadedScenario,
  feed: FeedChoice | undefined,
  flags: Flags,
  command: Command,
): Promise<void> {
  const radio = await radioChoiceOf(flags);
  const interrupted = interruption();
  const run = await Run.open(loaded, {
    ...{ seed: flags.seed, durationS: flags.duration, bypass: flags.bypass, label: flags, radio },
    frontEnd: frontEndOf(flags),
    modems: await modemsOf(flags),
    feed: feed && { ...feed, signal: interrupted },
    destination: flags.out === undefined ? { parent: 'runs' } : { folder: flags.out },
    clockMode: flags.fast ? 'unpaced' : flags.freeRunning ? 'free' : 'lockstep',
  });
  const progress = new Progress();
  progress.warn(run.plan.warnings);
  showProgress(run, progress);
  void whenAborted(interrupted).then(() => run.stop());
  if (!interrupted.aborted) run.play();
  const manifest = await run.done;
  progress.clear();
  const { folder: runDir } = run.record;
  const { state, simulated, seed, summary, error } = manifest;
  if (state === 'failed') throw new Error(`${error}. What ran before is in ${runDir}`);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const usage = {
    cpuS: (userCPUTime + systemCPUTime) / 1e6,
    peakMemoryMb: Math.round((maxRSS * 1024) / 1e6),
  };
  const result = {
    runDir,
    state,
    simulated,
    seed,
    ...summary,
    ...run.radio.facts,
    modems: manifest.modems,
    feed: manifest.feed,
    ...usage,
    warnings: run.plan.warnings,
  };
  printResult(command, result, () => describe(manifest, runDir, run.radio));
}

async function runScenario(scenario: string, flags: Flags, command: Command): Promise<void> {
  const loaded = await loadScenario(scenario);
  await withFeed(flags, loaded.scenario, (feed) => runLoaded(loaded, feed, flags, command));
}

export function addRun(program: Command): void {
  const duration = numberParser(durationSchema, 'from 0.001 to 1000000 seconds');
  addFrontEndOptions(addRadioOptions(addFeedFlags(program.command('run'))))
    .description('emulate a scenario between two modems, and record RSSI and PER')
    .argument('<scenario>', SCENARIO_HELP)
    .addOption(seedOption())
    .option('--duration <s>', "replace the scenario's duration", duration)
    .option('--fast', 'drop the pacing; the results are the same')
    .option('--out <dir>', 'folder for the record (default: a new one under ./runs)', parseNonEmpty)
    .option('--bypass', 'no fading, at the same mean level')
    .addOption(
      new Option('--free-running', 'the radio never waits for a frame, like hardware').conflicts('fast'),
    )
    .option('--name <text>', "the run's name (default: the scenario's)", textParser(200))
    .option('--operator <text>', 'who ran it', textParser(200))
    .option('--notes <text>', 'kept with the record', textParser(10_000))
    .addOption(modemOption())
    .addOption(homeOption())
    .action(runScenario);
}
