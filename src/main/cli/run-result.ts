// What `run` prints at its end.
import { powerToDb } from '../../core/math/units.ts';
import type { Run } from '../engine/run.ts';
import type { FeedFacts } from '../feeds/fed-run.ts';
import type { Manifest } from '../runs/manifest.ts';
import { dbm, percent, table } from './output.ts';

function delayRows(title: string, ms?: { median: number; p99: number; max: number } | null): string[][] {
  return ms ? [[title, `${ms.median} ms at the median, ${ms.p99} at 99 %, ${ms.max} at worst`]] : [];
}

function feedRows(feed?: FeedFacts): string[][] {
  if (!feed) return [];
  if (feed.replayOf !== undefined) return [['Feed', `replayed from ${feed.replayOf}`]];
  return [['Feed', `${feed.address}, ${feed.frames} frames`], ...delayRows('Pose to channel', feed.delayMs)];
}

function linkRows({ plan, modems }: Run, { summary }: Manifest): string[][] {
  const cause = plan.softwareModems || modems ? '' : '; with this radio, only --modem logs them';
  return (summary?.links ?? []).map(({ link, framesSent, framesReceived, per, meanRssiDbm }) => {
    if (framesSent === 0) return [`Link ${link}`, `no frames were recorded${cause}`];
    const counts =
      per === null
        ? `${framesReceived} frames received, loss unknown`
        : `${framesReceived} of ${framesSent} frames received, PER ${percent(per)}`;
    return [`Link ${link}`, `${counts}, mean RSSI ${dbm(meanRssiDbm)}`];
  });
}

export function resultText(run: Run, manifest: Manifest): string {
  const { plan, radio, record } = run;
  const { name, state, simulated, seed, feed, summary = {} } = manifest;
  const { regions, emulatedS, lateRegions, lostRegions, maxDroppedPowerShare: dropped } = summary;
  return table([
    [
      'Run',
      `${name} (${simulated ? 'simulated, ' : ''}seed ${seed}): ${state} after ${emulatedS?.toFixed(2)} s`,
    ],
    ...(radio.name === 'virtual' ? [] : [['Radio', radio.description]]),
    ...(radio.summary ?? []),
    ...linkRows(run, manifest),
    [
      'Paths',
      `up to ${summary.maxActivePaths} active${(plan.threads ?? 1) > 1 ? `, on ${plan.threads} threads` : ''}; ${dropped ? `at worst ${powerToDb(dropped).toFixed(1)} dB of the power` : 'none'} dropped`,
    ],
    ['Stream', `${regions} regions, ${lateRegions} late, ${lostRegions} lost`],
    ...delayRows('Send delay', summary.sendDelayMs),
    ...feedRows(feed as FeedFacts | undefined),
    ['Record', record.folder],
  ]);
}

export function resultJson({ plan, radio, record }: Run, manifest: Manifest): object {
  const { state, simulated, seed, summary, modems, feed } = manifest;
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return {
    runDir: record.folder,
    state,
    simulated,
    seed,
    ...summary,
    ...radio.facts,
    modems,
    feed,
    threads: plan.threads,
    cpuS: (userCPUTime + systemCPUTime) / 1e6,
    peakMemoryMb: Math.round((maxRSS * 1024) / 1e6),
    warnings: plan.warnings,
  };
}
