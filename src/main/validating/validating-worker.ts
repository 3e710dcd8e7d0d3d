import type { ExportOptions } from '../../api/validate.ts';
import { convertFile } from '../exporting/convert.ts';
import { exportChannel } from '../exporting/export.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import { answerCalls } from '../worker-calls.ts';
import { budgetInputOf, budgetOf } from './budget.ts';
import type { Watcher } from './selection.ts';
import { measureSensitivity, type SensitivityRequest } from './sensitivity.ts';
import { validate, type ValidateRequest } from './validate.ts';

/** `share` is memory that the caller shares, since the work leaves no time for messages. */
const watcherOf = (share: Float32Array): Watcher => ({ onProgress: (value) => void (share[0] = value) });

const functions = {
  validate: (loaded: LoadedScenario, request: ValidateRequest, share: Float32Array) =>
    validate(loaded, request, watcherOf(share)),
  measureSensitivity: (loaded: LoadedScenario, request: SensitivityRequest, share: Float32Array) =>
    measureSensitivity(loaded, request, watcherOf(share)),
  exportChannel: (loaded: LoadedScenario, options: ExportOptions, share: Float32Array) =>
    exportChannel(loaded, options, watcherOf(share)),
  budgetOf,
  budgetInputOf,
  convertFile,
};
export type ValidatingFunctions = typeof functions;

answerCalls(functions);
