import type { ImportPreview, ImportRole } from '../../api/scenarios.ts';
import { InputError } from '../../core/input-error.ts';
import { environmentNameSchema } from '../../core/scenario/environment-schema.ts';
import { TEXT_FORMATS, type TextFormat } from '../../formats/recognise.ts';
import { assembleScene, type SceneFiles } from '../importing/assemble.ts';
import { importedText } from '../importing/import.ts';
import { openSource } from '../importing/sources.ts';
import { sceneCounts, thinned } from './preview.ts';

const PREVIEW_WAYPOINTS = 100_000;

const ROLES: Partial<Record<TextFormat, 'scenario' | ImportRole>> = {
  ...{ scenario: 'scenario', osm: 'map', geojson: 'map', 'sumo-poly': 'map' },
  ...{ 'sumo-fcd': 'traffic', 'sumo-net': 'net', 'sumo-routes': 'routes' },
  ...{ gpx: 'traffic', nmea: 'traffic', 'track-csv': 'traffic' },
};

export interface ImportChoice {
  name: string;
  tx: string;
  rx: string;
  environment: string;
}

export async function roleOf(file: string): Promise<'scenario' | ImportRole> {
  const { format } = await openSource(file);
  const role = ROLES[format];
  if (role) return role;
  throw new InputError(`this is ${TEXT_FORMATS[format].title}, not a scenario, a map or a trace`, { file });
}

/** `stage` is memory that the caller shares, since the work leaves no time for messages. */
export async function previewImport(files: SceneFiles, stage: Int32Array): Promise<ImportPreview> {
  const { scene, vehicles, warnings } = await assembleScene(files, (index) => Atomics.store(stage, 0, index));
  const shown = thinned(scene.vehicles, PREVIEW_WAYPOINTS / vehicles.length);
  return { scene: { ...scene, vehicles: shown }, vehicles, facts: sceneCounts(scene), warnings };
}

export async function importAsText(
  files: SceneFiles,
  choice: ImportChoice,
  stage: Int32Array,
): Promise<string> {
  const environment = environmentNameSchema.safeParse(choice.environment).data;
  if (!environment) throw new InputError('there is no such environment', { key: 'environment' });
  const assembled = await assembleScene(files, (index) => Atomics.store(stage, 0, index));
  return importedText(assembled, { ...choice, environment }, `${choice.name}.yaml`).text;
}
