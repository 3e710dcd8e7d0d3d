/** A client of the DevTools protocol, which a browser and Node's threads both speak. */
export class DevTools {
  onEvent: ((method: string, params: never) => void) | undefined;
  private readonly waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private nextId = 1;
  private ending: Error | undefined;

  constructor(private readonly send: (message: string) => void) {}

  ask<Result>(method: string, params: object = {}, sessionId?: string): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.ending) return reject(this.ending);
      this.waiting.set(this.nextId, { resolve, reject });
      this.send(JSON.stringify({ id: this.nextId++, method, params, sessionId }));
    });
  }

  async evaluate<Value>(expression: string, sessionId?: string): Promise<Value> {
    const { result, exceptionDetails } = await this.ask<{
      result: { value: Value; description?: string };
      exceptionDetails?: object;
    }>('Runtime.evaluate', { expression, returnByValue: true }, sessionId);
    if (exceptionDetails) throw new Error(result.description);
    return result.value;
  }

  receive(message: string): void {
    const { id, result, error, method, params } = JSON.parse(message);
    if (id === undefined) return this.onEvent?.(method, params as never);
    const call = this.waiting.get(id);
    this.waiting.delete(id);
    if (error) call?.reject(new Error(error.message));
    else call?.resolve(result as never);
  }

  /** The other side has gone. */
  end(cause: Error): void {
    this.ending ??= cause;
    for (const { reject } of this.waiting.values()) reject(this.ending);
    this.waiting.clear();
  }
}
