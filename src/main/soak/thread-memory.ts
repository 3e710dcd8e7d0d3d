import { Session } from 'node:inspector';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { DevTools } from './devtools.ts';

/** The second collection waits until the first has freed its buffers. */
const READ = 'gc(), gc(), process.memoryUsage()';

/**
 * What each thread of this process holds after a full collection. Node's inspector reaches every worker without
 * its help, and opens no port. Make it before the workers start.
 */
export class ThreadMemory {
  private readonly session = new Session();
  private readonly workers = new Map<string, { name: string; tools: DevTools }>();
  private readonly collect: () => void;

  constructor() {
    setFlagsFromString('--expose-gc');
    this.collect = runInNewContext('gc');
    const { session, workers } = this;
    session.connect();
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      const tools = new DevTools((message) =>
        session.post('NodeWorker.sendMessageToWorker', { sessionId, message }),
      );
      workers.set(sessionId, {
        name: /([a-z]+)-worker/.exec(workerInfo.title)?.[1] ?? workerInfo.title,
        tools,
      });
    });
    session.on('NodeWorker.receivedMessageFromWorker', ({ params }) =>
      workers.get(params.sessionId)?.tools.receive(params.message),
    );
    session.on('NodeWorker.detachedFromWorker', ({ params }) => {
      workers.get(params.sessionId)?.tools.end(new Error('the thread has ended'));
      workers.delete(params.sessionId);
    });
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  }

  /** Bytes of heap and buffers, by the thread's name. One that is starting or ending is left out. */
  async read(): Promise<Map<string, number>> {
    const bytesOf = ({ heapUsed, external }: NodeJS.MemoryUsage): number => heapUsed + external;
    this.collect();
    this.collect();
    const threads = new Map([['main', bytesOf(process.memoryUsage())]]);
    for (const { name, tools } of [...this.workers.values()]) {
      const usage = await tools.evaluate<NodeJS.MemoryUsage>(READ).catch(() => undefined);
      if (usage) threads.set(name, bytesOf(usage));
    }
    return threads;
  }

  close(): void {
    this.session.disconnect();
  }
}
