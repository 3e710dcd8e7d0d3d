import { join } from 'node:path';
import { z } from 'zod';
import { MAX_MODEMS, modemSchema, type ModemSetup } from '../../api/modems.ts';
import { InputError } from '../../core/input-error.ts';
import { patternReader } from '../../formats/modems/text/pattern.ts';
import { listOf, quote } from '../../formats/text/wording.ts';
import { readJsonFile } from '../files/json-file.ts';
import { kindOfPath } from '../files/read.ts';
import { writeJsonFile } from '../files/write.ts';

const VERSION = 1;
const MAX_BYTES = 2 ** 22;
const storedSchema = z.object({ version: z.literal(VERSION), modems: z.array(modemSchema).max(MAX_MODEMS) });

export const storePath = (home: string): string => join(home, 'modems.json');

export async function readModems(home: string): Promise<ModemSetup[]> {
  const file = storePath(home);
  if (kindOfPath(file) === 'nothing') return [];
  const { modems } = await readJsonFile(file, {
    schema: storedSchema,
    version: VERSION,
    maxBytes: MAX_BYTES,
    advice: 'mend the file, or delete it and add the modems again',
  });
  return modems;
}

export function modemNamed(modems: readonly ModemSetup[], name: string): ModemSetup {
  const found = modems.find((modem) => modem.name === name);
  if (found) return found;
  const known =
    modems.length > 0 ? `there are ${listOf(modems.map((modem) => modem.name))}` : 'none is set up';
  throw new InputError(`there is no modem ${quote(name)}; ${known}`);
}

/** What the schema cannot check. */
export function checkModem({ transport, mapping, format, startCommands, stopCommands }: ModemSetup): void {
  if (mapping.pattern || format === 'pattern') patternReader(mapping);
  if (format === 'c2p' && transport.kind !== 'udp')
    throw new InputError('C2P comes only over UDP, or inside a capture');
  const hasConsole = ['serial', 'tcp', 'command'].includes(transport.kind);
  if (!hasConsole && startCommands.length + stopCommands.length > 0)
    throw new InputError('start and stop commands need a serial port, TCP or a command');
}

const write = (home: string, modems: ModemSetup[]): Promise<void> =>
  writeJsonFile(storePath(home), { version: VERSION, modems });

/** Adds a modem, or puts it in the place of the one named `replaces`. */
export async function saveModem(home: string, setup: ModemSetup, replaces?: string): Promise<void> {
  checkModem(setup);
  const modems = await readModems(home);
  const at = modems.findIndex(({ name }) => name === replaces);
  if (modems.some(({ name }, i) => name === setup.name && i !== at))
    throw new InputError(`there is a modem ${quote(setup.name)} already`);
  if (at < 0 && modems.length >= MAX_MODEMS) throw new InputError(`a bench has at most ${MAX_MODEMS} modems`);
  await write(home, at < 0 ? [...modems, setup] : modems.with(at, setup));
}

export async function removeModem(home: string, name: string): Promise<void> {
  const modems = await readModems(home);
  const gone = modemNamed(modems, name);
  await write(
    home,
    modems.filter((modem) => modem !== gone),
  );
}
