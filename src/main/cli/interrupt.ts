import { stopSignals } from '../system/signals.ts';

/** npm passes on a Ctrl-C that the terminal has already sent, so one press can arrive twice. */
const SAME_PRESS_MS = 1000;

/** Aborted by Ctrl-C or a request to terminate. A second one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstMs = Infinity;
  const onSignal = (): void => {
    if (performance.now() - firstMs > SAME_PRESS_MS) process.exit(1);
    firstMs = Math.min(firstMs, performance.now());
    controller.abort(new Error('interrupted'));
  };
  for (const signal of stopSignals()) process.on(signal, onSignal);
  return controller.signal;
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve()),
  );
}
