import { importScenario } from '../importing/import.ts';
import { answerCalls } from '../worker-calls.ts';
import { compareRun } from './comparison.ts';
import { fitDrive } from './fitting.ts';

const functions = { compareRun, fitDrive, importScenario };
export type FieldFunctions = typeof functions;

answerCalls(functions);
