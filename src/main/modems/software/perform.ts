import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SpokenFormat } from '../../../api/modems.ts';
import { Run } from '../../engine/run.ts';
import type { LoadedScenario } from '../../files/scenarios.ts';
import { SteadyDate } from '../../runs/steady-date.ts';
import { Speaker } from './speaker.ts';
import type { Terminal } from './terminal.ts';

/** Where nobody reads, frames are dropped beyond this, as a real modem's would be. */
const MAX_BACKLOG_BYTES = 1 << 20;

export interface Performance {
  format: SpokenFormat;
  seed?: number;
  durationS?: number;
  /** Plays the scenario again and again, with the counter going on. */
  loops: boolean;
}

/** Plays a scenario in real time, and speaks its first link's frames on a terminal. It leaves no record. */
export async function perform(
  loaded: LoadedScenario,
  { format, loops, ...overrides }: Performance,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<{ framesSent: number; framesReceived: number }> {
  const counts = { framesSent: 0, framesReceived: 0 };
  const date = new SteadyDate();
  let epochS = date.nowMs / 1000;
  do {
    const folder = await mkdtemp(join(tmpdir(), 'fadebench-'));
    try {
      const run = await Run.open(loaded, { ...overrides, clockMode: 'lockstep', destination: { folder } });
      const { scenario } = run.plan;
      const speaker = new Speaker(format, scenario, 0);
      const firstSeq = counts.framesSent;
      if (firstSeq === 0) terminal.write(speaker.header);
      run.on('report', ({ rows }) => {
        const own = rows.filter(({ link }) => link === scenario.links[0].id);
        counts.framesSent += own.length;
        counts.framesReceived += own.filter(({ received }) => received).length;
        const renumbered = own.map((row) => ({ ...row, seq: firstSeq + row.seq }));
        if (terminal.backlogBytes < MAX_BACKLOG_BYTES) terminal.write(speaker.speak(renumbered, epochS));
      });
      const stop = (): void => run.stop();
      signal.addEventListener('abort', stop);
      if (signal.aborted) stop();
      else run.play();
      const { error } = await run.done;
      signal.removeEventListener('abort', stop);
      if (error) throw new Error(error);
      epochS = Math.max(epochS + scenario.durationS, date.nowMs / 1000);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  } while (loops && !signal.aborted);
  return counts;
}
