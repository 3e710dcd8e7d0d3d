import { isUtf8 } from 'node:buffer';
import { MAX_EDITED_BYTES, type OpenedScenario, type ScenarioDocument } from '../../api/scenarios.ts';
import { InputError } from '../../core/input-error.ts';
import type { ScenarioInput } from '../../core/scenario/schema.ts';
import { readDocument } from '../../formats/scenario/document.ts';
import { patchScenarioText } from '../../formats/scenario/patch.ts';
import { MAX_SCENARIO_BYTES, parseScenario } from '../../formats/scenario/read.ts';
import { formatScenario } from '../../formats/scenario/write.ts';
import { decodeText, encodingWarnings } from '../../formats/text/decode.ts';
import { kindOfPath, readUserFile } from '../files/read.ts';
import { revisionOf } from './revision.ts';

export async function openDocument(
  path: string,
): Promise<Pick<OpenedScenario, 'document' | 'revision' | 'warnings'>> {
  const bytes = await readUserFile(path, MAX_SCENARIO_BYTES);
  const decoded = decodeText(bytes, path);
  parseScenario(decoded.text, path);
  const document = readDocument(decoded.text, path) as ScenarioDocument;
  if (JSON.stringify(document).length > MAX_EDITED_BYTES) {
    const reason = `the editor takes ${MAX_EDITED_BYTES / 2 ** 20} MB of values; run this with "fadebench run"`;
    throw new InputError(reason, { file: path });
  }
  return { document, revision: revisionOf(bytes), warnings: encodingWarnings(decoded, path) };
}

/** UTF-8 keeps its byte-order mark, and LF or CRLF. Anything else becomes plain UTF-8 with LF. */
async function textOf(path: string): Promise<string> {
  if (kindOfPath(path) !== 'file') return '';
  const bytes = await readUserFile(path, MAX_SCENARIO_BYTES);
  const text = Buffer.from(bytes).toString();
  return isUtf8(bytes) && !/\0|\r(?!\n)/.test(text) ? text : decodeText(bytes, path).text;
}

/** The text of the file at `path`, changed to hold the draft. Nothing is given that would not load again. */
export async function textWithDraft(path: string, draft: ScenarioDocument): Promise<string> {
  try {
    parseScenario(JSON.stringify(draft), path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const cause = [error.place.key, error.reason].filter(Boolean).join(': ');
    throw new InputError(`Not saved, because the scenario would not load: ${cause}`);
  }
  const original = await textOf(path);
  const comments = (): string => original.match(/(?<=(^|\s)# ?)\S.*/g)?.join('\n') ?? '';
  return patchScenarioText(original, draft) ?? formatScenario(draft as ScenarioInput, comments());
}
