import type { Run } from '../engine/run.ts';
import { dbm, percent, type Progress } from './output.ts';
import { levelsText } from './radio-flags.ts';

/** The progress line's PER is over this many frames. */
const RECENT_FRAMES = 100;

/** Keeps a line of the run's state up to date, and says each warning and fault as it comes. */
export function showProgress(run: Run, progress: Progress): void {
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
