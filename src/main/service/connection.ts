import { COMMANDS, type CommandName } from '../../api/commands.ts';
import {
  type Fault,
  MAX_MESSAGE_BYTES,
  MAX_OPEN_CALLS,
  type Reply,
  type Request,
  requestSchema,
} from '../../api/wire.ts';
import { InputError } from '../../core/input-error.ts';
import { MAX_JSON_VALUES, parseJson } from '../../formats/text/json.ts';
import { quote } from '../../formats/text/wording.ts';
import type { Call, Handlers } from './handlers.ts';

const PROGRESS_MS = 100;

function parseRequest(text: string): Request | undefined {
  try {
    return requestSchema.parse(parseJson(text, 'the request', MAX_JSON_VALUES));
  } catch {
    return undefined;
  }
}

function faultOf(error: unknown, signal?: AbortSignal): Fault {
  if (signal?.aborted) return { kind: 'cancelled', message: 'cancelled' };
  const message = error instanceof Error ? error.message : String(error);
  return { kind: error instanceof InputError ? 'input' : 'failed', message };
}

/** One client's commands. The service only ever answers, so a client that stalls costs it nothing. */
export class Connection {
  private readonly calls = new Map<number, AbortController>();
  private open = true;

  constructor(
    private readonly handlers: Handlers<typeof COMMANDS>,
    private readonly send: (reply: string) => void,
  ) {}

  /** False for what is not a request; the host should then drop the client. */
  receive(text: unknown): boolean {
    if (typeof text !== 'string' || !this.open) return false;
    if (text.length > MAX_MESSAGE_BYTES) return this.refuseTooLarge(text);
    const request = parseRequest(text);
    if (!request) return false;
    const { id } = request;
    if ('cancel' in request) this.calls.get(id)?.abort();
    else if (this.calls.has(id) || this.calls.size >= MAX_OPEN_CALLS) {
      this.reply({ id, fault: faultOf(new InputError('too many commands at once, or one id twice')) });
    } else void this.answer(id, request.command, request.input ?? {});
    return true;
  }

  close(): void {
    this.open = false;
    for (const call of this.calls.values()) call.abort();
  }

  /** The desktop has no socket to close, so its page must be told, or it would wait for ever. */
  private refuseTooLarge(text: string): false {
    const id = /^\{"id":(\d{1,15}),/.exec(text)?.[1];
    const message = `the request is larger than the limit of ${MAX_MESSAGE_BYTES / 2 ** 20} MB`;
    if (id) this.reply({ id: Number(id), fault: { kind: 'input', message } });
    return false;
  }

  private async answer(id: number, command: string, input: unknown): Promise<void> {
    const controller = new AbortController();
    this.calls.set(id, controller);
    let toldMs = -Infinity;
    const call: Call = {
      signal: controller.signal,
      progress: (progress) => {
        if (performance.now() - toldMs < PROGRESS_MS || this.calls.get(id) !== controller) return;
        toldMs = performance.now();
        this.reply({ id, progress });
      },
    };
    try {
      this.reply({ id, result: (await this.dispatch(command, input, call)) ?? null });
    } catch (error) {
      this.reply({ id, fault: faultOf(error, controller.signal) });
    } finally {
      this.calls.delete(id);
    }
  }

  private dispatch(command: string, input: unknown, call: Call): unknown {
    if (!Object.hasOwn(COMMANDS, command)) throw new InputError(`there is no command ${quote(command)}`);
    const name = command as CommandName;
    const checked = COMMANDS[name].input.safeParse(input);
    if (checked.success) return this.handlers[name](checked.data as never, call);
    const [{ message, path }] = checked.error.issues;
    throw new InputError(message, { key: [name, ...path].join('.') });
  }

  private reply(reply: Reply): void {
    if (this.open) this.send(JSON.stringify(reply));
  }
}
