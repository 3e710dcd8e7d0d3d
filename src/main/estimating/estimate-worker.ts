import { parentPort, workerData } from 'node:worker_threads';
import { type Job, STUDIES } from './studies.ts';
import { Tally } from './tally.ts';

const { name, setup } = workerData as Job;
const study = STUDIES[name];
const simulate = study.prepare(setup);

parentPort?.on('message', (batch: number) => {
  const tally = new Tally();
  const end = Math.min(study.frames(setup), (batch + 1) * study.batchFrames);
  for (let frame = batch * study.batchFrames; frame < end; frame++) simulate(frame, tally);
  parentPort?.postMessage(tally.cells);
});
