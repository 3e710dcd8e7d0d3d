import { shallowRef } from 'vue';

export interface Question {
  title: string;
  text: string;
  /** The last is the default. Cancel is always there. */
  choices: string[];
  /** Asks for a line of text too. */
  field?: { label: string; value: string };
}

export type Answer = { choice: string; value: string } | null;

/** What `QuestionDialog` shows. */
export const question = shallowRef<(Question & { answer(answer: Answer): void }) | null>(null);

/** Null if the user cancels. */
export function ask(asked: Question): Promise<Answer> {
  question.value?.answer(null);
  return new Promise((resolve) => {
    const answer = (given: Answer): void => {
      if (question.value?.answer === answer) question.value = null;
      resolve(given);
    };
    question.value = { ...asked, answer };
  });
}
