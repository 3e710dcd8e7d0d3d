// The readers are loaded on demand: with their map projections they would slow every command's start.
import { type Command, Option } from 'commander';
import { environmentNameSchema } from '../../core/scenario/environment-schema.ts';
import { countOf, listOf } from '../../formats/text/wording.ts';
import type { ImportOptions } from '../importing/import.ts';
import { printable, printResult, Progress, table } from './output.ts';

function show(value: unknown): string {
  if (value === null) return '–';
  if (typeof value === 'number') return String(Number(value.toPrecision(12)));
  if (Array.isArray(value)) return listOf(value.map(show));
  if (typeof value !== 'object') return String(value);
  return `(${Object.entries(value)
    .map(([key, part]) => `${key} ${show(part)}`)
    .join(', ')})`;
}

export function addImport(program: Command): void {
  program
    .command('import')
    .description('make a scenario from a SUMO or OSI trace or a GPS track, and a map')
    .option('--map <file>', 'OSM XML, GeoJSON, or SUMO polygons')
    .requiredOption(
      '--traffic <file>',
      'SUMO FCD, geographic or metric; OSI or MCAP; or a GPX, NMEA or CSV track',
    )
    .requiredOption('--tx <id>', 'the vehicle that transmits, or a fixed point as @LAT,LON')
    .requiredOption('--rx <id>', 'the vehicle that receives, or a fixed point')
    .requiredOption('--out <scenario>', 'the file to write')
    .option('--track <file...>', "other vehicles' tracks, where the traffic is a GPX, NMEA or CSV track")
    .option('--net <file>', 'the SUMO network, which places a metric trace on a geographic map')
    .option('--routes <file>', "the SUMO route file, for the vehicles' sizes")
    .addOption(new Option('--environment <name>', 'the parameter set').choices(environmentNameSchema.options))
    .option('--force', 'replace the file if it exists')
    .action(async (flags: ImportOptions, command: Command) => {
      const { importScenario } = await import('../importing/import.ts');
      const result = await importScenario(flags);
      const { out, buildings, trees, vehicles, startS, durationS, warnings } = result;
      new Progress().warn(warnings);
      const counts = [countOf(buildings, 'building'), countOf(trees, 'tree'), countOf(vehicles, 'vehicle')];
      printResult(command, result, () =>
        printable(`${out}: ${counts.join(', ')}; ${durationS} s from ${startS} s`),
      );
    });
}

export function addInspect(program: Command): void {
  program
    .command('inspect')
    .description('tell what a file or a run record is, and what it holds')
    .argument('<file>', 'a map, trace, scenario, frames.csv or run folder')
    .action(async (file: string, _: object, command: Command) => {
      const { inspectFile } = await import('../importing/inspect.ts');
      const { warnings, ...facts } = await inspectFile(file);
      new Progress().warn(warnings);
      const rows = Object.entries(facts).map(([key, value]) => [key, show(value)]);
      printResult(command, { ...facts, warnings }, () => table(rows));
    });
}
