import { ref } from 'vue';
import type { CommandName, InputOf, OutputOf } from '../../api/commands.ts';
import type { Fault, Progress, Reply } from '../../api/wire.ts';
import { openTransport } from './transport.ts';

export class BenchError extends Error {
  constructor(
    readonly kind: Fault['kind'] | 'offline',
    message: string,
  ) {
    super(message);
  }
}

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

interface Waiting extends CallOptions {
  resolve(result: never): void;
  reject(error: BenchError): void;
}

export const link = ref<'connecting' | 'online' | 'offline'>('connecting');

const waiting = new Map<number, Waiting>();
const unsent: string[] = [];
let nextId = 0;

const offline = (): BenchError => new BenchError('offline', 'The connection to the bench is lost.');

const send = openTransport({
  onOpen() {
    link.value = 'online';
    for (const request of unsent.splice(0)) send(request);
  },
  onReply(text) {
    const reply = JSON.parse(text) as Reply;
    const call = waiting.get(reply.id);
    if ('progress' in reply) return call?.onProgress?.(reply.progress);
    waiting.delete(reply.id);
    if ('fault' in reply) call?.reject(new BenchError(reply.fault.kind, reply.fault.message));
    else call?.resolve(reply.result as never);
  },
  onClose() {
    link.value = 'offline';
    unsent.length = 0;
    for (const { reject } of waiting.values()) reject(offline());
    waiting.clear();
  },
});

/** Runs a command of the bench. Rejects with a BenchError. */
export function call<Name extends CommandName>(
  command: Name,
  input: InputOf<Name>,
  options: CallOptions = {},
): Promise<OutputOf<Name>> {
  const { signal } = options;
  const id = nextId++;
  const post = (request: object): unknown =>
    link.value === 'online' ? send(JSON.stringify(request)) : unsent.push(JSON.stringify(request));
  let cancel = (): void => undefined;
  return new Promise<OutputOf<Name>>((resolve, reject) => {
    cancel = () => {
      if (waiting.delete(id)) post({ id, cancel: true });
      reject(new BenchError('cancelled', 'Cancelled.'));
    };
    if (signal?.aborted) return cancel();
    if (link.value === 'offline') return reject(offline());
    signal?.addEventListener('abort', cancel);
    waiting.set(id, { ...options, resolve, reject });
    post({ id, command, input });
  }).finally(() => signal?.removeEventListener('abort', cancel));
}

/** What to tell the user of an error; nothing, if they cancelled. */
export function messageOf(error: unknown): string | null {
  if (error instanceof BenchError && error.kind === 'cancelled') return null;
  return error instanceof Error ? error.message : String(error);
}
