import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Push, Reply, Request } from 'zeromq';
import { readRecord } from '../engine/support.ts';
import { scenarioFile, spawnCli } from '../support/cli.ts';
import { python, scratchFolder, testWith } from '../support/outside.ts';
import { applied, fadingLink, largestError, noiseFile, readPairs } from './support.ts';

const folder = scratchFolder();
const gnuradio = python('gnuradio.zeromq');
const SAMPLES = 512_000;
// A short lead, so that samples have to wait for frames too.
const SCENARIO = { durationS: 0.0256, emulator: { leadMs: 2 }, links: [fadingLink(0)] };
let count = 0;
const ipc = () => `ipc://${join(folder, `socket-${count++}`)}`;

function start(scenario, address) {
  const [file, out] = [scenarioFile(folder, scenario), join(folder, `record-${count++}`)];
  return { ...spawnCli(['run', file, '--radio', `zmq:${address}`, '--out', out]), file, out };
}

function socket(Kind) {
  const made = new Kind({ linger: 0 });
  onTestFinished(() => made.close());
  return made;
}

for (const pattern of ['req-rep', 'push-pull']) {
  testWith(gnuradio)(`GNU Radio gets back what apply gives, sample for sample, by ${pattern}`, async () => {
    const [to, from, input] = [ipc(), ipc(), noiseFile(folder, `${pattern}.cf32`, SAMPLES)];
    const args = [
      join(import.meta.dirname, 'flowgraph.py'),
      pattern,
      to,
      from,
      input,
      `${input}.heard`,
      SAMPLES,
    ];
    const graph = spawn(gnuradio.run('print(json.dumps(sys.executable))'), args.map(String));
    onTestFinished(() => void graph.kill('SIGKILL'));
    const run = start(SCENARIO, `in=${to},out=${from},pattern=${pattern}`);
    expect(await run.ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/finished/) });
    graph.stdin.end();
    await once(graph, 'close');
    const [heard, wanted] = [readPairs(`${input}.heard`), await applied(run.file, input)];
    expect(heard.length).toBe(wanted.length);
    expect(largestError(heard, wanted)).toBeLessThan(1e-6);
  });
}

test("both directions run as srsRAN's radios ask and answer, in messages of any length", async () => {
  const [radio, samples] = [{ bandwidthHz: 10e6, sampleRateHz: 23.04e6 }, 100 * 5898];
  const links = [0, 1].map((i) => ({
    to: ipc(),
    from: ipc(),
    input: noiseFile(folder, `link-${i}.cf32`, samples),
  }));
  const address = links.map(({ to, from }, i) => `in${i}=${to},out${i}=${from}`).join(',');
  const run = start(
    { ...SCENARIO, durationS: samples / 23.04e6, radio, links: [fadingLink(0), fadingLink(-20)] },
    address,
  );
  const send = async ({ to, input }) => {
    const [reply, bytes] = [socket(Reply), readFileSync(input)];
    await reply.bind(to);
    for (let at = 0, i = 0; at < bytes.length; i++) {
      expect((await reply.receive())[0]).toHaveLength(1);
      await reply.send(bytes.subarray(at, (at += 8 * [23_040, 1, 0, 100_001, 777][i % 5])));
    }
  };
  const hear = async ({ from }) => {
    const request = socket(Request);
    request.connect(from);
    let heard = Buffer.alloc(0);
    while (heard.length < 8 * samples) {
      await request.send(Buffer.of(0xff));
      heard = Buffer.concat([heard, ...(await request.receive())]);
    }
    return new Float32Array(Uint8Array.from(heard).buffer);
  };
  const heard = await Promise.all([...links.map(hear), ...links.map(send)]);
  expect((await run.ended).status).toBe(0);
  for (const [i, { input }] of links.entries()) {
    expect(heard[i]).toHaveLength(2 * samples);
    expect(largestError(heard[i], await applied(run.file, input, String(i)))).toBeLessThan(1e-6);
  }
});

test('a silent peer is explained, and a stop records only what has passed', async () => {
  const [to, from] = [ipc(), ipc()];
  const run = start(SCENARIO, `in=${to},out=${from}`);
  await run.printed(/the sender at .* is not there/);
  const reply = socket(Reply);
  await reply.bind(to);
  await run.printed(/the sender at .* is connected, but gives no samples/);
  await reply.receive();
  await reply.send(Buffer.alloc(8 * 1000));
  await run.printed(/the receiver at .* has not connected/);
  const request = socket(Request);
  request.connect(from);
  await request.send(Buffer.of(0));
  await request.receive();
  await reply.receive();
  run.child.kill('SIGINT');
  expect((await run.ended).status).toBe(0);
  const { manifest, types } = await readRecord(run.out);
  expect(manifest).toMatchObject({ state: 'stopped', summary: { regions: 1, emulatedS: 0.00005 } });
  expect(types).toEqual(expect.arrayContaining(['peer-silent', 'peer-back', 'stopped']));
});

test('a peer of another type, one that sends tags and one that leaves each fail the run with the cause', async () => {
  const failing = async (Kind, more, cause, act) => {
    const [to, peer] = [ipc(), socket(Kind)];
    await peer.bind(to);
    const run = start(SCENARIO, `in=${to},out=${ipc()}${more}`);
    await act?.(peer);
    expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) });
    expect((await readRecord(run.out)).manifest.state).toBe('failed');
  };
  await Promise.all([
    failing(Push, ',timeout=3', /after 3 s, .* must be of type REP/),
    failing(Reply, '', /sent 27 bytes, not float32/, (peer) =>
      peer.receive().then(() => peer.send(Buffer.alloc(27))),
    ),
    failing(Reply, '', /has gone/, (peer) => peer.receive().then(() => peer.close())),
  ]);
});
