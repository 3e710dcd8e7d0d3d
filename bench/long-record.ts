import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../src/core/math/random.ts';
import { scenarioSchema } from '../src/core/scenario/schema.ts';
import { emptyRow } from '../src/formats/run/frame-row.ts';
import { planScenario } from '../src/main/engine/plan.ts';
import { RecordWriter } from '../src/main/runs/record-writer.ts';
import { OpenRecord } from '../src/main/viewing/open-record.ts';
import { seriesOf } from '../src/main/viewing/series.ts';
import { atMost, figure, type Section } from './section.ts';

const FRAMES = 1_000_000;
const FRAME_S = 0.01;
const PANS = 50;

/** A record of made-up frames, from a car that comes and goes. Resolves to its folder. */
export async function writeLongRecord(parent: string, frames: number): Promise<string> {
  const links = [{ channel: { model: 'paths', paths: [{}] } }];
  const scenario = scenarioSchema.parse({
    version: 1,
    name: 'Made-up frames',
    durationS: frames * FRAME_S,
    links,
  });
  const about = { source: 'bench', radio: 'virtual', clockMode: 'unpaced', label: {} } as const;
  const record = await RecordWriter.create({ parent }, planScenario(scenario), about);
  const random = new Random('long record');
  for (let first = 0; first < frames; first += 1000) {
    const rows = Array.from({ length: Math.min(1000, frames - first) }, (_, i) => {
      const seq = first + i;
      const distanceM = 310 + 300 * Math.cos(seq / 40_000);
      const meanGainDb = -48 - 20 * Math.log10(distanceM);
      const channelGainDb = meanGainDb + 10 * Math.log10(random.exponential(1));
      const received = channelGainDb > -110;
      const heard = received && { rssiDbm: 20 + channelGainDb, snrDb: 115 + channelGainDb };
      const times = { timeS: seq * FRAME_S, elapsedS: seq * FRAME_S };
      const truth = { distanceM, meanGainDb, channelGainDb, sight: 'clear', activePaths: 617 };
      return { ...emptyRow(), link: '0', seq, received, ...times, ...truth, ...heard };
    });
    record.append(rows, []);
  }
  await record.close({ ending: 'finished' });
  return record.folder;
}

export const longRecord: Section = {
  async measure() {
    const parent = await mkdtemp(join(tmpdir(), 'fadebench-'));
    try {
      const folder = await writeLongRecord(parent, FRAMES);
      const startMs = performance.now();
      const store = (await OpenRecord.read(folder)).framesOf(0);
      const openedMs = performance.now();
      for (let i = 0; i < PANS; i++) seriesOf(store, { fromS: i, against: 'time', bins: 1500 });
      const values = { openS: (openedMs - startMs) / 1000, panMs: (performance.now() - openedMs) / PANS };
      const figures = [
        atMost('A record of a million frames: opening', values.openS, 2, ' s'),
        figure('  one chart of nearly all of it', values.panMs, ' ms'),
      ];
      return { values, figures };
    } finally {
      await rm(parent, { recursive: true, force: true });
    }
  },
};
