import { shallowReactive } from 'vue';
import { messageOf } from '../bench/call.ts';

const SHOWN_MS = 6000;
const MAX_NOTICES = 4;

export interface Notice {
  id: number;
  text: string;
  tone: 'good' | 'warning' | 'error';
}

export const notices = shallowReactive<Notice[]>([]);
let nextId = 0;

export function dismiss(id: number): void {
  const index = notices.findIndex((notice) => notice.id === id);
  if (index >= 0) notices.splice(index, 1);
}

/** Good news goes by itself; anything else stays until it is dismissed. */
export function notify(text: string, tone: Notice['tone']): void {
  const id = nextId++;
  const others = notices.filter((notice) => notice.text !== text);
  notices.splice(0, Infinity, ...others.slice(1 - MAX_NOTICES), { id, text, tone });
  if (tone === 'good') setTimeout(() => dismiss(id), SHOWN_MS);
}

/** For `catch`, where an error has no better place on the screen. */
export function notifyError(error: unknown): void {
  const message = messageOf(error);
  if (message) notify(message, 'error');
}
