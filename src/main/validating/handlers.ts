import { randomUUID } from 'node:crypto';
import type { budgetCommands } from '../../api/budget.ts';
import type { Sensitivity, sensitivityCommands } from '../../api/sensitivity.ts';
import type { Kept, validateCommands, Validation, WhichRadio } from '../../api/validate.ts';
import { InputError } from '../../core/input-error.ts';
import { readRadioSetup } from '../devices/setup-store.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import type { Call, Handlers } from '../service/handlers.ts';
import { withScenario } from '../service/scenario-ref.ts';
import type { Service } from '../service/service.ts';
import { WorkerCalls } from '../worker-calls.ts';
import { cabledEndpoint } from './radio-choice.ts';
import type { ValidatingFunctions } from './validating-worker.ts';

const KEPT_RESULTS = 4;
const PROGRESS_MS = 200;

type Worker = WorkerCalls<ValidatingFunctions>;

/** The newest results, so that a report shows what was measured and not what a page sends back. */
class Shelf<Result extends object> {
  private readonly results = new Map<string, Result>();

  keep(result: Result): Kept<Result> {
    const id = randomUUID();
    this.results.set(id, result);
    for (const old of [...this.results.keys()].slice(0, -KEPT_RESULTS)) this.results.delete(old);
    return { ...result, id };
  }

  find(id: string): Result {
    const result = this.results.get(id);
    if (!result) throw new InputError('the bench no longer has this result; measure it again');
    return result;
  }
}

export function validatingHandlers(
  service: Service,
): Handlers<typeof validateCommands & typeof budgetCommands & typeof sensitivityCommands> {
  const { files } = service;
  const [validations, sweeps] = [new Shelf<Validation>(), new Shelf<Sensitivity>()];
  const running = new Set<Worker>();
  service.closers.push(() => Promise.all([...running].map((worker) => worker.close())));

  /** In a thread of its own, which a cancel ends. */
  async function apart<Result>(
    call: Call,
    work: (worker: Worker, share: Float32Array) => Promise<Result>,
  ): Promise<Result> {
    call.signal.throwIfAborted();
    const worker: Worker = new WorkerCalls('validating-worker');
    const share = new Float32Array(new SharedArrayBuffer(4));
    const timer = setInterval(() => call.progress({ share: share[0] || null }), PROGRESS_MS);
    running.add(worker);
    call.signal.addEventListener('abort', () => void worker.close());
    try {
      return await work(worker, share);
    } finally {
      clearInterval(timer);
      running.delete(worker);
      await worker.close();
    }
  }

  const endpointOf = async (radio: WhichRadio): Promise<Endpoint | undefined> =>
    radio === 'virtual'
      ? undefined
      : cabledEndpoint((await readRadioSetup(service.home)).address, "the bench's radio");
  const reports = (): Promise<typeof import('./reports.ts')> => import('./reports.ts');

  return {
    'validate.run': ({ scenario, radio, ...options }, call) =>
      withScenario(files, scenario, async (loaded) => {
        const request = { ...options, radio: await endpointOf(radio) };
        return validations.keep(
          await apart(call, (worker, share) => worker.call('validate', loaded, request, share)),
        );
      }),
    'validate.report': async ({ id }) => {
      const result = validations.find(id);
      return files.offer(`${result.name} validation.html`, (await reports()).validationReport(result));
    },
    'sensitivity.run': ({ scenario, radio, ...options }, call) =>
      withScenario(files, scenario, async (loaded) => {
        const request = { ...options, radio: await endpointOf(radio) };
        return sweeps.keep(
          await apart(call, (worker, share) => worker.call('measureSensitivity', loaded, request, share)),
        );
      }),
    'sensitivity.export': async ({ id, format }) => {
      const [result, { sensitivityCsv, sensitivityReport }] = [sweeps.find(id), await reports()];
      return files.offer(
        `${result.name} sensitivity.${format}`,
        (format === 'csv' ? sensitivityCsv : sensitivityReport)(result),
      );
    },
    'budget.compute': (input, call) => apart(call, (worker) => worker.call('budgetOf', input)),
    'budget.report': async (input, call) => {
      const budget = await apart(call, (worker) => worker.call('budgetOf', input));
      return files.offer('error budget.html', (await reports()).budgetReport(budget));
    },
    'budget.ofScenario': ({ scenario }, call) =>
      withScenario(files, scenario, (loaded) =>
        apart(call, (worker) => worker.call('budgetInputOf', loaded, {})),
      ),
    'channel.export': ({ scenario, ...options }, call) =>
      withScenario(files, scenario, async (loaded) => {
        const { name, bytes } = await apart(call, (worker, share) =>
          worker.call('exportChannel', loaded, options, share),
        );
        return files.offer(`${name}.${options.format}`, bytes);
      }),
    'channel.convert': async ({ id, ...options }, call) => {
      const { text, name, warnings } = await apart(call, (worker) =>
        worker.call('convertFile', files.pathOf(id), options),
      );
      const bytes = Buffer.from(text);
      const scenario = await files.beginUpload(`${name}.yaml`, bytes.length);
      await files.upload(scenario.id, bytes);
      return { scenario, warnings };
    },
  };
}
