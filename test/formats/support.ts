import { InputError } from '../../src/core/input-error.ts';

/** The message of the InputError that `action` throws. */
export function faultOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the input was accepted');
}
