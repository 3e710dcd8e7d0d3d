import { type Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import {
  LOG_FIELDS,
  type LogField,
  type Mapping,
  MODEM_FORMATS,
  type ModemFormat,
  type ModemSetup,
} from '../../api/modems.ts';
import { mappingSchema } from '../../core/analysis/reception/mapping.ts';
import { homeFolder } from '../files/home.ts';
import { numberParser } from './arguments.ts';

export interface MappingFlags extends Omit<Mapping, 'columns' | 'noValue'> {
  marker?: number[];
  format?: ModemFormat;
  column?: Mapping['columns'];
}

export interface ModemFlags extends MappingFlags {
  sender?: string;
  rate?: number;
  window?: number;
  link?: string;
  start?: string[];
  stop?: string[];
  consoleOnly?: boolean;
  home?: string;
}

const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t', bar: '|', space: ' ' } as const;

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function parseColumn(text: string, earlier: Mapping['columns']): Mapping['columns'] {
  const [, field, column] = /^(\w+)=(.{0,200})$/.exec(text) ?? [];
  if (!LOG_FIELDS.includes(field as LogField) || /^(0+|\d{4,})$/.test(column))
    throw new InvalidArgumentError(
      `It must be FIELD=NAME or FIELD=NUMBER from 1, with FIELD one of ${LOG_FIELDS.join(', ')}.`,
    );
  return { ...earlier, [field]: /^\d+$/.test(column) ? Number(column) : column };
}

function parseSeparator(text: string): Mapping['separator'] {
  const found = Object.entries(SEPARATORS).find((pair) => (pair as string[]).includes(text));
  if (!found) throw new InvalidArgumentError(`It must be one of ${Object.keys(SEPARATORS).join(', ')}.`);
  return found[1];
}

export function addMappingOptions(command: Command): Command {
  const level = numberParser(z.number(), 'a number');
  const { dbPerUnit, counterBits } = mappingSchema.shape;
  return command
    .addOption(
      new Option('--format <name>', 'default: known by the content').choices(Object.keys(MODEM_FORMATS)),
    )
    .option('--column <field=column>', 'such as rssi=Level or seq=2; repeat for each field', parseColumn)
    .option('--pattern <line>', 'such as "RX {seq} at {rssi} dBm"; {*} skips')
    .option('--separator <name>', Object.keys(SEPARATORS).join(', '), parseSeparator)
    .addOption(new Option('--time-unit <unit>', 'of the time column').choices(['s', 'ms', 'us', 'ns']))
    .option(
      '--db-per-unit <n>',
      '0.5 for levels in half dB',
      numberParser(dbPerUnit.unwrap(), 'from -10 to 10'),
    )
    .option(
      '--marker <level>',
      'a level that means "no value"; may be repeated',
      (text, earlier: number[] = []) => [...earlier, level(text)],
    )
    .option(
      '--counter-bits <n>',
      'where the sequence number wraps',
      numberParser(counterBits.unwrap(), 'a whole number from 7 to 48'),
    );
}

export const addModemOptions = (command: Command): Command =>
  addMappingOptions(command)
    .option('--sender <address>', 'the sender under test (default: the one heard most at first)')
    .option(
      '--rate <n>',
      'frames it sends a second, so that silence counts as loss',
      numberParser(z.number().min(0.01).max(20_000), 'from 0.01 to 20000'),
    )
    .option(
      '--window <n>',
      'sent frames in the sliding PER (default: 100)',
      numberParser(z.int().min(1).max(100_000), 'a whole number from 1 to 100000'),
    )
    .option('--start <line>', "sent to the modem's console first; may be repeated", collect)
    .option('--stop <line>', 'sent at the end; ^C is the key; may be repeated', collect);

export function mappingOf({
  pattern,
  separator,
  column,
  timeUnit,
  dbPerUnit,
  marker,
  counterBits,
}: MappingFlags): Mapping {
  const all = { pattern, separator, columns: column, timeUnit, dbPerUnit, noValue: marker, counterBits };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

export const settingsOf = (flags: ModemFlags): Partial<ModemSetup> => ({
  ...{ format: flags.format, mapping: mappingOf(flags), sender: flags.sender, link: flags.link },
  ...{
    framesPerSecond: flags.rate,
    windowFrames: flags.window,
    role: flags.consoleOnly ? 'sender' : undefined,
  },
  ...{ startCommands: flags.start, stopCommands: flags.stop },
});

export const modemOption = (): Option =>
  new Option(
    '--modem <name|address>',
    'log this modem in place of the software modems; may be repeated',
  ).argParser(collect);

/** The modems of `run --modem`. */
export async function modemsOf({
  modem = [],
  home,
}: {
  modem?: string[];
  home?: string;
}): Promise<ModemSetup[]> {
  if (modem.length === 0) return [];
  const { resolveModem } = await import('../modems/address.ts');
  return Promise.all(modem.map((text, i) => resolveModem(text, homeFolder(home), {}, String(i + 1))));
}
