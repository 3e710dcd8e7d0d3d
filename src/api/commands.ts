import type { z } from 'zod';
import { appCommands } from './app.ts';
import { budgetCommands } from './budget.ts';
import { calibrationCommands } from './calibration.ts';
import { compareCommands } from './compare.ts';
import type { ResultOf } from './define.ts';
import { feedCommands } from './feeds.ts';
import { deviceCommands } from './devices.ts';
import { estimationCommands } from './estimation.ts';
import { liveCommands } from './live.ts';
import { modemCommands } from './modems.ts';
import { recordCommands } from './records.ts';
import { scenarioCommands } from './scenarios.ts';
import { sensitivityCommands } from './sensitivity.ts';
import { validateCommands } from './validate.ts';

/** All that a page or a script can ask of the bench. */
export const COMMANDS = {
  ...appCommands,
  ...calibrationCommands,
  ...feedCommands,
  ...deviceCommands,
  ...compareCommands,
  ...estimationCommands,
  ...liveCommands,
  ...modemCommands,
  ...recordCommands,
  ...scenarioCommands,
  ...validateCommands,
  ...budgetCommands,
  ...sensitivityCommands,
};

export type CommandName = keyof typeof COMMANDS;
export type InputOf<Name extends CommandName> = z.input<(typeof COMMANDS)[Name]['input']>;
export type OutputOf<Name extends CommandName> = ResultOf<(typeof COMMANDS)[Name]>;
