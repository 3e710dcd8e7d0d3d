import { join } from 'node:path';
import { z } from 'zod';
import { type CalibrationSetup, calibrationSetupSchema, frontEndSchema } from '../../api/calibration.ts';
import { NOMINAL_GAINS } from '../../core/front-end/impairments.ts';
import { writeJsonFile } from '../files/write.ts';
import { oneAtATime } from '../one-at-a-time.ts';
import { readStored, STORED_VERSION } from './stored-json.ts';

export const DEFAULT_SETUP = {
  radio: { kind: 'virtual', seed: 1 },
  meter: { kind: 'receiver', route: 'internal' },
  ...{ carrierHz: 5.9e9, ifHz: 0, ...NOMINAL_GAINS },
} satisfies CalibrationSetup;

const settingsSchema = z.looseObject({
  version: z.literal(STORED_VERSION),
  frontEnd: frontEndSchema.default({ enabled: false, seed: DEFAULT_SETUP.radio.seed, ifHz: 0 }),
  setup: calibrationSetupSchema.default(DEFAULT_SETUP),
});
type Settings = z.output<typeof settingsSchema>;

const fileOf = (home: string): string => join(home, 'calibration-settings.json');
const inTurn = oneAtATime();

export const readSettings = async (home: string): Promise<Settings> =>
  (await readStored(fileOf(home), settingsSchema)) ?? settingsSchema.parse({ version: STORED_VERSION });

export const updateSettings = (home: string, changes: Partial<Settings>): Promise<void> =>
  inTurn(async () => writeJsonFile(fileOf(home), { ...(await readSettings(home)), ...changes }));
