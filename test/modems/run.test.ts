import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { modemSchema } from '../../src/api/modems.ts';
import { checkTrust } from '../../src/main/modems/trust.ts';
import { cliJson, runCli, scenarioFile, spawnCli } from '../support/cli.ts';
import { scratchFolder, testWith, tool } from '../support/outside.ts';
import { tshark } from './support.ts';

const folder = scratchFolder();
const env = { ...process.env, FADEBENCH_HOME: join(folder, 'home') };
const run = (name, scenario, ...flags) =>
  cliJson(['run', scenario, '--out', join(folder, name), ...flags], { env });
const read = (name, file) =>
  readFileSync(join(folder, name, file), 'utf8')
    .trim()
    .split('\n');
const eventsOf = (name) => read(name, 'events.jsonl').map((line) => JSON.parse(line).type);

function rowsOf(name, file = 'frames.csv') {
  const [header, ...rows] = read(name, file).map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((key, i) => [key, cells[i]])));
}

const beat = (gainDb) => ({
  channel: {
    model: 'paths',
    paths: [
      { gainDb, phaseDeg: 180 },
      { gainDb, dopplerHz: 2 },
    ],
  },
});
const fading = scenarioFile(folder, { durationS: 1, links: [beat(-113)] });

/** A modem behind TCP that sends 100 frames a second. `say` gives each one's line, nothing, or 'close'. */
async function tcpModem(say) {
  let socket;
  let timer;
  const server = createServer((accepted) => {
    socket = accepted.on('error', () => undefined);
    const startMs = performance.now();
    let seq = 0;
    timer ??= setInterval(() => {
      for (; seq < (performance.now() - startMs) / 10; seq++) {
        const line = say(seq, (seq / 100 + 0.001).toFixed(3));
        if (line === 'close') socket.end();
        else if (line && socket.writable) socket.write(`${line}\n`);
      }
    }, 5);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void (clearInterval(timer), server.close()));
  return `tcp://127.0.0.1:${server.address().port}`;
}

testWith(tool('script'), tool('tshark'))(
  'the software modem gives the same frames through a serial line, and tshark reads its capture',
  async () => {
    const { per } = await run('direct', fading, '--fast');
    expect(per).toBeGreaterThan(0.1);
    expect(per).toBeLessThan(0.9);
    const direct = rowsOf('direct');
    for (const format of ['pcap', 'esp32', 'json-lines']) {
      expect(await run(format, fading, '--fast', '--modem', `software:${format}`)).toMatchObject({
        per,
        simulated: true,
      });
      for (const [i, row] of rowsOf(format).entries()) {
        expect(row.received).toBe(direct[i].received);
        expect(Math.abs(row.rssi_dbm - direct[i].rssi_dbm)).toBeLessThanOrEqual(0.51);
        expect(Math.abs(row.time_s - direct[i].time_s)).toBeLessThan(1e-4);
        if (row.received === '1')
          expect(Math.abs(row.channel_gain_db - direct[i].channel_gain_db)).toBeLessThan(0.3);
      }
    }
    const fields = [
      'wlan.seq',
      'radiotap.dbm_antsignal',
      'wlan.fcs.status',
      'radiotap.channel.freq',
      '_ws.malformed',
    ];
    expect(tshark(join(folder, 'pcap', 'modem-1.raw'), fields, '-o', 'wlan.check_checksum:TRUE')).toEqual(
      rowsOf('pcap')
        .filter((row) => row.received === '1')
        .map((row) => [row.seq, String(+row.rssi_dbm), '1', '5900', '']),
    );
  },
);

test('two modems in a run: loss, an outage, a foreign sender, silence, and loss that cannot be known', async () => {
  const numbered = await tcpModem((seq, time) => {
    if (seq === 150) return 'close';
    if (seq % 10 === 3) return `time=${time} sender=other seq=${seq} rssi=-30`;
    return seq < 350 && `time=${time} sender=car seq=${seq} rssi=-70`;
  });
  const unnumbered = await tcpModem((seq) => seq > 120 && 'rssi=-60');
  const ends = { tx: { position: [0, 0] }, rx: { position: [30, 40] }, channel: { model: 'geometric' } };
  const scenario = scenarioFile(folder, {
    durationS: 5,
    links: [
      { id: 'a', ...ends },
      { id: 'b', ...beat(-90) },
    ],
  });
  const result = await run('real', scenario, '--modem', numbered, '--modem', unnumbered);
  expect(result).toMatchObject({
    per: null,
    lossUnknown: true,
    links: [{ meanRssiDbm: -70 }, { per: null, meanRssiDbm: -60 }],
  });
  expect(eventsOf('real')).toEqual(expect.arrayContaining(['foreign', 'loss-unknown']));
  expect(result.modems[0]).toMatchObject({ outages: 1, followed: 'car' });

  const rows = rowsOf('real');
  expect(rows.map((row) => +row.elapsed_s)).toEqual(rows.map((row) => +row.elapsed_s).sort((a, b) => a - b));
  expect(rows.filter((row) => row.link === 'b' && row.received === '0')).toEqual([]);
  const own = rows.filter((row) => row.link === 'a');
  expect(own.map((row) => row.received)).toEqual(
    own.map(({ seq }) => (seq % 10 === 3 || seq >= 350 ? '0' : '1')),
  );
  expect(own.filter(({ seq }) => seq >= 350).length).toBeGreaterThan(100);
  expect(own.filter(({ seq }) => seq >= 150 && seq < 165)).toEqual([]);
  expect(new Set(own.map(({ seq }) => seq)).size).toBe(own.length);

  const details = rowsOf('real', 'modem-frames.csv');
  expect(details.find((row) => row.fate === 'received' && row.link === 'a')).toMatchObject({
    rx_x_m: '30.000',
    rx_y_m: '40.000',
    distance_m: '50.000',
  });
  // Two equal paths, 2 Hz apart and opposed at the start: 4 sin²(2πt) times one path's power.
  for (const row of details.filter((each) => each.link === 'b'))
    expect(10 ** (row.channel_gain_db / 10 + 9)).toBeCloseTo(4 * Math.sin(2 * Math.PI * row.time_s) ** 2, 1);
  expect(await cliJson(['inspect', join(folder, 'real')])).toMatchObject({
    lost: null,
    frames: result.framesReceived,
    warnings: [],
  });
  expect(await cliJson(['inspect', join(folder, 'real', 'modem-2.raw')])).toMatchObject({ meanRssiDbm: -60 });
});

testWith(tool('script'))('emulate speaks on a terminal that listen can open', async () => {
  const link = join(folder, 'ttySIM');
  const emulator = spawnCli([
    'modem',
    'emulate',
    scenarioFile(folder, { durationS: 60, links: [beat(-100)] }),
    '--link',
    link,
  ]);
  await emulator.printed(/speaks esp32/);
  const listener = spawnCli(['modem', 'listen', `serial:${link}`, '--json'], { env });
  await listener.printed(/ [1-9]\d+ frames/);
  for (const { child } of [listener, emulator]) child.kill('SIGINT');
  expect(JSON.parse((await listener.ended).stdout)).toMatchObject({ format: 'esp32', simulated: true });
  expect((await emulator.ended).status).toBe(0);
});

test('a modem that cannot be opened leaves no record', async () => {
  const { status, stderr } = await runCli(
    ['run', fading, '--modem', `serial:${folder}/none`, '--out', join(folder, 'none')],
    { env },
  );
  expect([status, existsSync(join(folder, 'none'))]).toEqual([2, false]);
  expect(stderr).toContain('no such port');
});

test('neither a scenario nor a served page can set a command', async () => {
  const transport = { kind: 'command', command: `touch ${folder}/ran` };
  const scenario = scenarioFile(folder, { links: [{ ...beat(-90), modem: { transport } }] });
  expect((await runCli(['run', scenario], { env })).status).toBe(2);
  expect(existsSync(join(folder, 'ran'))).toBe(false);

  const setup = (more) => modemSchema.parse({ name: 'a', transport, ...more });
  await checkTrust('desktop', setup(), undefined);
  await checkTrust('remote', setup({ format: 'pcap' }), setup());
  const refused = [
    ['local', setup(), undefined],
    ['local', setup({ startCommands: ['id'] }), setup()],
    ['local', setup({ transport: { kind: 'file', path: folder } }), undefined],
    ['remote', setup({ transport: { kind: 'serial', path: join(folder, 'tty') } }), undefined],
  ];
  for (const change of refused)
    await expect(checkTrust(...change)).rejects.toThrow("only on the bench's machine");
});
