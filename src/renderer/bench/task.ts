import { onScopeDispose, shallowReactive } from 'vue';
import type { Progress } from '../../api/wire.ts';
import { type CallOptions, messageOf } from './call.ts';

/** Long work with progress, a cancel and an error, as `TaskStatus` shows it. */
export interface Task {
  busy: boolean;
  progress: Progress | null;
  error: string | null;
  /** Cancels earlier work. Resolves to undefined after an error or a cancel. */
  run<Result>(work: (options: Required<CallOptions>) => Promise<Result>): Promise<Result | undefined>;
  cancel(): void;
}

/** The work is cancelled when its component or store goes. */
export function useTask(): Task {
  let current: AbortController | undefined;
  const task: Task = shallowReactive<Task>({
    busy: false,
    progress: null,
    error: null,
    cancel: () => current?.abort(),
    async run(work) {
      task.cancel();
      const controller = (current = new AbortController());
      Object.assign(task, { busy: true, progress: null, error: null });
      try {
        const result = await work({
          signal: controller.signal,
          onProgress: (progress) => (task.progress = progress),
        });
        return controller.signal.aborted ? undefined : result;
      } catch (error) {
        if (current === controller) task.error = messageOf(error);
        return undefined;
      } finally {
        if (current === controller) task.busy = false;
      }
    },
  });
  onScopeDispose(task.cancel);
  return task;
}
