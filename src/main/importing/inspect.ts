import { readGeoJson } from '../../formats/geojson/read.ts';
import { osiContainerOf } from '../../formats/osi/recognise.ts';
import { readOsm } from '../../formats/osm/read.ts';
import type { TextFormat } from '../../formats/recognise.ts';
import { parseScenario } from '../../formats/scenario/read.ts';
import { readSumoFcd } from '../../formats/sumo/fcd.ts';
import { readSumoNet } from '../../formats/sumo/net.ts';
import { readSumoPoly } from '../../formats/sumo/poly.ts';
import { readSumoRoutes } from '../../formats/sumo/routes.ts';
import { calibrationFacts } from '../calibrating/facts.ts';
import { trackReaders } from '../../formats/tracks/read.ts';
import { trackFacts } from '../field/track-facts.ts';
import { readUserFile } from '../files/read.ts';
import { channelTableFacts } from '../exporting/convert.ts';
import { inspectLog } from '../modems/inspect-log.ts';
import { framesFileFacts, framesTextFacts, recordFacts } from '../runs/facts.ts';
import { hasOwnHeader, recordFolderAt } from '../runs/record-reader.ts';
import { mapFacts, routesFacts, scenarioFacts, traceFacts, type Facts } from './facts.ts';
import { MAX_SOURCE_BYTES, openSource } from './sources.ts';

/** A line for each format of TEXT_FORMATS; the compiler asks for any that is missing. */
const INSPECTORS: Record<TextFormat, (text: string, file: string) => Facts> = {
  osm: (text, file) => mapFacts(readOsm(text, file)),
  geojson: (text, file) => mapFacts(readGeoJson(text, file)),
  'sumo-poly': (text, file) => mapFacts(readSumoPoly(text, file)),
  'sumo-net': (text, file) => mapFacts(readSumoNet(text, file)),
  'sumo-fcd': (text, file) => traceFacts(readSumoFcd(text, file)),
  'sumo-routes': (text, file) => routesFacts(readSumoRoutes(text, file)),
  ...trackReaders(trackFacts),
  frames: framesTextFacts,
  'tap-table': channelTableFacts,
  'path-list': channelTableFacts,
  scenario: (text, file) => scenarioFacts(parseScenario(text, file)),
};

/** What a file is, known by its content, and what it holds. */
export async function inspectFile(path: string): Promise<{ format: string } & Facts> {
  const record = recordFolderAt(path);
  if (record) return { format: 'run', ...(await recordFacts(record)) };
  const calibration = await calibrationFacts(path);
  if (calibration) return calibration;
  if (await hasOwnHeader(path)) return { format: 'frames', ...(await framesFileFacts(path)) };
  const bytes = await readUserFile(path, MAX_SOURCE_BYTES);
  if (osiContainerOf(bytes)) return (await import('../feeds/osi-files.ts')).osiFacts(bytes, path);
  const log = inspectLog(bytes, path);
  if (log) return log;
  const { format, text, warnings } = await openSource(path, bytes);
  const facts = INSPECTORS[format](text, path);
  return { format, ...facts, warnings: [...warnings, ...facts.warnings] };
}
