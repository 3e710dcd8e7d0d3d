import { answerCalls } from '../worker-calls.ts';
import { checkDraft } from './check-draft.ts';
import { importAsText, previewImport, roleOf } from './import-steps.ts';
import { previewOf } from './preview.ts';
import { openDocument, textWithDraft } from './scenario-text.ts';

const functions = { checkDraft, importAsText, openDocument, previewImport, previewOf, roleOf, textWithDraft };
export type EditingFunctions = typeof functions;

answerCalls(functions);
