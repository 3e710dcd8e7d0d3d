import { join } from 'node:path';
import { z } from 'zod';
import { type RadioSetup, radioSetupSchema } from '../../api/devices.ts';
import { InputError } from '../../core/input-error.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { kindOfPath, readUserFile } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';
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
  const { text } = decodeText(await readUserFile(file, MAX_BYTES), file);
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch {
    throw new InputError('the JSON is damaged; mend the file, or delete it to start from the defaults', {
      file,
    });
  }
  const { data, error } = storedSchema.safeParse(root);
  if (data) return { address: data.address, usrp: data.usrp };
  throw new InputError(error.issues[0].message, { file, key: error.issues[0].path.join('.') });
}

export async function storedRadio(home: string): Promise<RadioChoice> {
  const { address, usrp } = await readRadioSetup(home);
  return { address: parseRadio(address, `${setupPath(home)}: address`), usrp, home };
}

export const writeRadioSetup = (home: string, setup: RadioSetup): Promise<void> =>
  writeFileAtomically(setupPath(home), `${JSON.stringify({ version: VERSION, ...setup }, null, 2)}\n`);
