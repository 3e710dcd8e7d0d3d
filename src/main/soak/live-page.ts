import { setTimeout as sleep } from 'node:timers/promises';
import { countOf } from '../../formats/text/wording.ts';
import { type Check, judged } from './check.ts';
import type { DevTools } from './devtools.ts';

const ANSWER_MS = 60_000;
const POLL_MS = 100;
const HAS_LOADED = `document.querySelector('main .screen') !== null`;
/** The list of events fills up to a fixed length, so its nodes are counted apart. */
const LOOK = `(() => {
  const list = document.querySelector('[aria-label="Events, newest first"]');
  const walker = list && document.createTreeWalker(list);
  let eventNodes = 0;
  while (walker?.nextNode()) eventNodes++;
  return { eventNodes, shownS: document.querySelector('input[type=range]')?.valueAsNumber ?? null };
})()`;
/** Of the readings, at least this share must show a later time than the one before. */
const MIN_MOVING_SHARE = 0.5;

export interface PageReading {
  heapBytes: number;
  nodes: number;
  listeners: number;
}

interface HeapUsage {
  usedSize: number;
  embedderHeapUsedSize?: number;
  backingStorageSize?: number;
}

interface Told {
  type?: string;
  args?: { value?: unknown; description?: string }[];
  exceptionDetails?: { text: string; exception?: { description?: string } };
}

/** The Live screen in a browser. */
export class LivePage {
  private readonly seen = { readings: 0, moves: 0, shownS: -Infinity, errors: 0, firstError: '' };

  private constructor(
    private readonly tools: DevTools,
    private readonly sessionId: string,
    private readonly browser: string,
  ) {
    tools.onEvent = (method, { type, args, exceptionDetails: thrown }: Told) => {
      if (method === 'Inspector.targetCrashed') tools.end(new Error('the page has crashed'));
      else if (thrown) this.noteError(thrown.exception?.description ?? thrown.text);
      else if (method === 'Runtime.consoleAPICalled' && type === 'error')
        this.noteError(String(args?.[0]?.description ?? args?.[0]?.value));
    };
  }

  /** Resolves once the screen is drawn. */
  static open(tools: DevTools, url: string): Promise<LivePage> {
    return inTime(tools, async () => {
      const { product } = await tools.ask<{ product: string }>('Browser.getVersion');
      const target = await tools.ask<object>('Target.createTarget', { url: 'about:blank' });
      const { sessionId } = await tools.ask<{ sessionId: string }>('Target.attachToTarget', {
        ...target,
        flatten: true,
      });
      const page = new LivePage(tools, sessionId, product);
      for (const domain of ['Inspector', 'Runtime']) await tools.ask(`${domain}.enable`, {}, sessionId);
      await tools.ask('Page.navigate', { url: `${url}#/live` }, sessionId);
      while (!(await tools.evaluate<boolean>(HAS_LOADED, sessionId))) await sleep(POLL_MS);
      return page;
    });
  }

  /** After a full collection. Nodes that are detached but still held count too. */
  read(): Promise<PageReading> {
    const { tools, sessionId, seen } = this;
    const ask = <Result>(method: string): Promise<Result> => tools.ask<Result>(method, {}, sessionId);
    return inTime(tools, async () => {
      await ask('HeapProfiler.collectGarbage');
      const [heap, dom, { eventNodes, shownS }] = await Promise.all([
        ask<HeapUsage>('Runtime.getHeapUsage'),
        ask<{ nodes: number; jsEventListeners: number }>('Memory.getDOMCounters'),
        tools.evaluate<{ eventNodes: number; shownS: number | null }>(LOOK, sessionId),
      ]);
      seen.readings++;
      if (shownS !== null && shownS > seen.shownS) [seen.moves, seen.shownS] = [seen.moves + 1, shownS];
      return {
        heapBytes: heap.usedSize + (heap.embedderHeapUsedSize ?? 0) + (heap.backingStorageSize ?? 0),
        nodes: dom.nodes - eventNodes,
        listeners: dom.jsEventListeners,
      };
    });
  }

  get check(): Check {
    const { readings, moves, errors, firstError } = this.seen;
    return judged(
      'Live screen',
      errors === 0 && moves >= MIN_MOVING_SHARE * readings,
      `its clock had moved on at ${moves} of ${countOf(readings, 'reading')}, in ${this.browser}; ` +
        (errors === 0 ? 'no errors' : `${countOf(errors, 'error')}, first ${firstError}`),
    );
  }

  private noteError(text: string): void {
    if (this.seen.errors++ === 0) this.seen.firstError = text.split('\n')[0];
  }
}

async function inTime<Result>(tools: DevTools, work: () => Promise<Result>): Promise<Result> {
  const timer = setTimeout(() => tools.end(new Error('the page does not answer')), ANSWER_MS);
  return work().finally(() => clearTimeout(timer));
}
