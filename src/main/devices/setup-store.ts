import { join } from 'node:path';
import { z } from 'zod';
import { type RadioSetup, radioSetupSchema } from '../../api/devices.ts';
import { readJsonFile } from '../files/json-file.ts';
import { kindOfPath } from '../files/read.ts';
import { writeJsonFile } from '../files/write.ts';
import { parseRadio } from '../radios/address.ts';
import type { RadioChoice } from '../radios/open-radio.ts';

const VERSION = 1;
const MAX_BYTES = 2 ** 16;
const storedSchema = radioSetupSchema.extend({ version: z.literal(VERSION) });

export const setupPath = (home: string): string => join(home, 'radio.json');

/** A damaged file is an InputError: default attenuators in its place would give wrong levels unnoticed. */
export async function readRadioSetup(home: string): Promise<RadioSetup> {
  const file = setupPath(home);
  if (kindOfPath(file) === 'nothing') return radioSetupSchema.parse({});
  const { address, usrp } = await readJsonFile(file, {
    schema: storedSchema,
    version: VERSION,
    maxBytes: MAX_BYTES,
    advice: 'mend the file, or delete it to start from the defaults',
  });
  return { address, usrp };
}

export async function storedRadio(home: string): Promise<RadioChoice> {
  const { address, usrp } = await readRadioSetup(home);
  return { address: parseRadio(address, `${setupPath(home)}: address`), usrp, home };
}

export const writeRadioSetup = (home: string, setup: RadioSetup): Promise<void> =>
  writeJsonFile(setupPath(home), { version: VERSION, ...setup });
