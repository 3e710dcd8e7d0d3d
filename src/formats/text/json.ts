import { InputError } from '../../core/input-error.ts';

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message.replace(/\p{Cc}/gu, ' ');
    throw new InputError(`the JSON is damaged: ${cause}`, { file });
  }
}
