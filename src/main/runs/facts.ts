import { join } from 'node:path';
import { FramesCsvReader } from '../../formats/run/frames-csv.ts';
import type { Facts } from '../importing/facts.ts';
import { RECORD_FILES } from './folder.ts';
import { lacksFrames, openManifest, readEvents, readFrames, stateOf } from './record-reader.ts';
import { Tally } from './tally.ts';

function tallyFacts({ totals }: Tally, warnings: string[]): Facts {
  const { framesSent, framesReceived, per, meanRssiDbm, links, lossUnknown } = totals;
  return {
    frames: framesReceived,
    lost: lossUnknown ? null : framesSent - framesReceived,
    framesSent,
    per,
    meanRssiDbm,
    links,
    warnings,
  };
}

export function framesTextFacts(text: string, file: string): Facts {
  const tally = new Tally();
  const reader = new FramesCsvReader(file, (row) => tally.add(row));
  reader.push(text);
  return tallyFacts(tally, reader.end());
}

export async function framesFileFacts(file: string): Promise<Facts> {
  const tally = new Tally();
  return tallyFacts(tally, await readFrames(file, (row) => tally.add(row)));
}

/** Counted from the frames themselves, so that a record without a summary has them too. */
export async function recordFacts(folder: string): Promise<Facts> {
  const manifest = await openManifest(folder);
  const { name, simulated, startedAt, seed, durationS, summary } = manifest;
  const { warnings: frameWarnings, ...frames } = lacksFrames(manifest, folder)
    ? tallyFacts(new Tally(), [])
    : await framesFileFacts(join(folder, RECORD_FILES.frames));
  const { events, warnings } = await readEvents(folder);
  if (
    manifest.state !== 'failed' &&
    summary?.framesSent !== undefined &&
    summary.framesSent !== frames.framesSent
  ) {
    warnings.push(
      `${folder}: the summary counts ${summary.framesSent} frames, and frames.csv ${frames.framesSent}`,
    );
  }
  return {
    ...{ name, state: stateOf(manifest, folder), simulated, startedAt, seed, durationS, ...frames },
    events: events.length,
    warnings: [...frameWarnings, ...warnings],
  };
}
