import { describe, expect, onTestFinished, test } from 'vitest';
import { encodeMessage, RESULTS } from '../../src/formats/stream/messages.ts';
import { TcpSamplePort } from '../../src/main/radios/tcp-sample-port.ts';
import { LocalSamplePort } from '../../src/main/radios/virtual/local-sample-port.ts';
import { until } from '../support/cli.ts';
import { gainFrame, openRadio, openSender, openSocket, SESSION, SETUP, stream } from './support.ts';

const setup = (session, change = {}) => encodeMessage('setup', { session, link: 0 }, { ...SETUP, ...change });
const reasonOf = ({ payload }) => Buffer.from(payload).toString();

describe('a session', () => {
  test('of another version is told which one the radio speaks', async () => {
    const { ask } = await openSocket((await openRadio()).endpoint.port);
    const reply = await ask(setup(1).fill(2, 4, 5));
    expect([reply.body.result, reasonOf(reply)]).toEqual([RESULTS.version, 'it speaks version 1']);
  });

  test.each([
    ['taps', 1025],
    ['dimensions', 0],
    ['regionSamples', 2 ** 31],
    ['sampleRateHz', NaN],
    ['coefficientBits', 24],
    ['clockMode', 3],
    ['linkCount', 0],
  ])('with %s = %d is refused by name', async (name, value) => {
    const { ask } = await openSocket((await openRadio()).endpoint.port);
    const reply = await ask(setup(1, { [name]: value }));
    expect([reply.body.result, reasonOf(reply)]).toEqual([
      RESULTS.unsupported,
      expect.stringContaining(name),
    ]);
  });

  test('gets at most 32 MiB, and counts what it cannot use', async () => {
    const { ask, send } = await openSocket((await openRadio()).endpoint.port);
    const address = { session: 1, link: 0 };
    expect((await ask(encodeMessage('basis', address, {}))).body.result).toBe(RESULTS.noSession);
    expect((await ask(setup(1, { bufferRegions: 1e9 }))).body.bufferRegions).toBe(Math.floor(2 ** 25 / 1600));
    send('not a message');
    send(encodeMessage('close', { session: 2, link: 0 }, {}));
    expect((await ask(encodeMessage('clock', address, {}))).body.rejected).toBe(2);
  });

  test('keeps others out until it closes', async () => {
    const { port } = (await openRadio()).endpoint;
    const first = await openSender(port);
    await expect(openSender(port, { session: 2 })).rejects.toThrow('another run is using it');
    await first.close();
    const second = await openSender(port, { session: 2 });
    expect(second.sender.bufferRegions).toBe(64);
  });

  test('that has fallen silent is taken over', async () => {
    const radio = await openRadio();
    await (await openSocket(radio.endpoint.port)).ask(setup(1));
    const { sender } = await openSender(radio.endpoint.port);
    await stream(sender, 100, (region) => gainFrame(region, 1));
    expect(radio.linkOf({ session: 1, link: 0 })).toBeUndefined();
  });
});

describe.each([
  ['LocalSamplePort', async (radio) => new LocalSamplePort(radio, SESSION)],
  ['TcpSamplePort', (radio) => TcpSamplePort.open(radio.endpoint, SESSION)],
])('%s', (_, openPort) => {
  async function bench() {
    const radio = await openRadio();
    const port = await openPort(radio);
    onTestFinished(() => port.close());
    const input = { start: 0, pairs: new Float32Array(0) };
    const usual = { link: 0, input, outputStart: 0, outputSamples: 4, noiseFigureDb: -Infinity, seed: 1 };
    const exchange = async (request) => (await port.exchange({ ...usual, ...request })).slice();
    return { radio, port, exchange, ...(await openSender(radio.endpoint.port)) };
  }

  test("waits for the frames, and uses each output sample's own gain and delay", async () => {
    const { sender, exchange } = await bench();
    const input = { start: 997, pairs: Float32Array.of(1, -1, 2, -2, 3, -3) };
    const output = exchange({ input, outputStart: 998 });
    await stream(sender, 2, (region) => gainFrame(region, 10 ** region, 1 + 2 * region));
    expect([...(await output)]).toEqual([1, -1, 2, -2, 10, -10, 20, -20].map((x) => expect.closeTo(x, 4)));
  });

  test('holds the stream back until it releases, and then has the frames no more', async () => {
    const { sender, port, exchange } = await bench();
    await stream(sender, 64, (region) => gainFrame(region, 1));
    expect(sender.hasRoom).toBe(false);
    await Promise.all([port.release(0, 200_000), stream(sender, 201, (region) => gainFrame(region, 1))]);
    await expect(exchange({ outputStart: 199_000 })).rejects.toThrow('no longer held');
    expect(await exchange({ outputStart: 200_000 })).toHaveLength(8);
  });

  test('adds white noise of k·T·B·F, which the seed and the place decide', async () => {
    const { sender, exchange } = await bench();
    await stream(sender, 64, (region) => gainFrame(region, 1));
    const request = { outputSamples: 60_000, noiseFigureDb: 7 };
    const noise = await exchange(request);
    const correlation = (lag) => noise.reduce((sum, x, i) => sum + x * (noise[i - lag] ?? 0), 0) / 60_000;
    const expectedMw = 1.380649e-23 * 290 * SETUP.sampleRateHz * 10 ** 0.7 * 1000;
    expect(Math.abs(10 * Math.log10(correlation(0) / expectedMw))).toBeLessThan(0.06);
    for (const lag of [1, 2, 4]) expect(Math.abs(correlation(lag) / expectedMw)).toBeLessThan(0.012);
    const start = async (change) => exchange({ ...request, outputSamples: 4, ...change });
    expect(await start({})).toEqual(noise.slice(0, 8));
    expect(await start({ seed: 2 })).not.toEqual(noise.slice(0, 8));
    expect(await start({ outputStart: 1000 })).not.toEqual(noise.slice(0, 8));
  });

  test('refuses what it could never answer, and fails when the stream closes', async () => {
    const { exchange, close } = await bench();
    await expect(exchange({ link: 1 })).rejects.toThrow('link 1 has no coefficient stream');
    await expect(exchange({ outputSamples: 64_001 })).rejects.toThrow('at most the 64 regions');
    await Promise.all([expect(exchange({})).rejects.toThrow('no coefficient stream'), close()]);
  });

  test('lets the radio play on once it is closed', async () => {
    const { radio, port, sender } = await bench();
    await port.close();
    await until(() => radio.samplePorts === 0);
    await stream(sender, 200, (region) => gainFrame(region, 1));
    expect(sender.status).toMatchObject({ playedRegions: 200, rejected: 0 });
  });
});
