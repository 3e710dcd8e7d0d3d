import type { Command } from 'commander';
import type { RunOptions } from '../engine/open-run.ts';
import { Run } from '../engine/run.ts';
import { loadScenario } from '../files/scenarios.ts';
import { withFeed } from './feed-flags.ts';
import { frontEndOf } from './front-end-flags.ts';
import { interruption, whenAborted } from './interrupt.ts';
import { modemsOf } from './modem-flags.ts';
import { printResult, Progress } from './output.ts';
import { radioChoiceOf } from './radio-flags.ts';
import { showProgress } from './run-progress.ts';
import { resultJson, resultText } from './run-result.ts';
import type { RunFlags } from './run.ts';

async function optionsOf(flags: RunFlags): Promise<RunOptions> {
  return {
    seed: flags.seed,
    durationS: flags.duration,
    bypass: flags.bypass,
    threads: flags.threads,
    strongestPaths: flags.strongestPaths,
    label: flags,
    radio: await radioChoiceOf(flags),
    frontEnd: frontEndOf(flags),
    modems: await modemsOf(flags),
    destination: flags.out === undefined ? { parent: 'runs' } : { folder: flags.out },
    clockMode: flags.fast ? 'unpaced' : flags.freeRunning ? 'free' : 'lockstep',
  };
}

async function playToEnd(run: Run, interrupted: AbortSignal, command: Command): Promise<void> {
  const progress = new Progress();
  progress.warn(run.plan.warnings);
  showProgress(run, progress);
  void whenAborted(interrupted).then(() => run.stop());
  if (!interrupted.aborted) run.play();
  const manifest = await run.done;
  progress.clear();
  if (manifest.state === 'failed')
    throw new Error(`${manifest.error}. What ran before is in ${run.record.folder}`);
  printResult(command, resultJson(run, manifest), () => resultText(run, manifest));
}

export async function runScenario(name: string, flags: RunFlags, command: Command): Promise<void> {
  const loaded = await loadScenario(name);
  await withFeed(flags, loaded.scenario, async (feed) => {
    const interrupted = interruption();
    const options = { ...(await optionsOf(flags)), feed: feed && { ...feed, signal: interrupted } };
    await playToEnd(await Run.open(loaded, options), interrupted, command);
  });
}
