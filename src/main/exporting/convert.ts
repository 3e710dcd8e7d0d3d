import { basename, extname } from 'node:path';
import type { ConvertOptions } from '../../api/validate.ts';
import { InputError } from '../../core/input-error.ts';
import type { ScenarioInput } from '../../core/scenario/schema.ts';
import { readPathList } from '../../formats/path-list/read.ts';
import { MAX_SCENARIO_BYTES, parseScenario } from '../../formats/scenario/read.ts';
import { formatScenario } from '../../formats/scenario/write.ts';
import { channelTableKind, readTapTable } from '../../formats/tap-table/read.ts';
import { decodeText, encodingWarnings } from '../../formats/text/decode.ts';
import { roundTo } from '../../formats/text/number.ts';
import { readUserFile } from '../files/read.ts';

const USUAL = { carrierHz: 5.9e9, tableGainDb: -90 };

export interface TableFacts {
  taps?: number;
  paths?: number;
  snapshots?: number;
  samples?: number;
  warnings: string[];
}

type Converted = { channel: ScenarioInput['links'][number]['channel'] } & TableFacts;

function convertText(
  text: string,
  file: string,
  { carrierHz = USUAL.carrierHz, gainDb }: ConvertOptions,
): Converted {
  if (channelTableKind(text) !== 'path-list') {
    const { taps, warnings } = readTapTable(text, file);
    return {
      channel: { model: 'tdl', gainDb: gainDb ?? USUAL.tableGainDb, taps },
      taps: taps.length,
      warnings,
    };
  }
  const { tracks, rows, snapshots, warnings } = readPathList(text, file, carrierHz);
  for (const { points } of gainDb ? tracks : []) {
    for (const point of points) point[2] = Math.max(-250, roundTo(point[2] + (gainDb ?? 0), 5));
  }
  return { channel: { model: 'tracks', tracks }, paths: tracks.length, snapshots, samples: rows, warnings };
}

export function channelTableFacts(text: string, file: string): TableFacts & Record<string, unknown> {
  const facts: Partial<Converted> & TableFacts = convertText(text, file, {});
  delete facts.channel;
  return { ...facts };
}

/** A scenario that holds a tap table or a path list itself, so that no run depends on the file. */
export async function convertFile(
  file: string,
  options: ConvertOptions,
): Promise<{ text: string; name: string } & TableFacts> {
  const decoded = decodeText(await readUserFile(file, MAX_SCENARIO_BYTES), file);
  const { channel, warnings, ...facts } = convertText(decoded.text, file, options);
  const name = basename(file, extname(file)).slice(0, 200);
  const radio = { carrierHz: options.carrierHz ?? USUAL.carrierHz };
  const text = formatScenario(
    { version: 1, name, radio, links: [{ channel }] },
    `Made from ${basename(file)}.`,
  );
  try {
    parseScenario(text, file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `this gives no valid scenario: ${[error.place.key, error.reason].filter(Boolean).join(' ')}`,
      { file },
    );
  }
  return { text, name, ...facts, warnings: [...encodingWarnings(decoded, file), ...warnings] };
}
