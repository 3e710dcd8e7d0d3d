import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { planLines } from '../../src/core/calibration/line-plan.ts';
import { scpiCommandsSchema } from '../../src/formats/scpi/commands.ts';
import { isNoError, parseNumber, parseTrace, ReplyLines } from '../../src/formats/scpi/replies.ts';
import { ScpiMeter } from '../../src/main/meters/scpi-meter.ts';
import { until } from '../support/cli.ts';
import { fakeAnalyser } from './fake-analyser.ts';

const PLAN = planLines({ txLoHz: 5.9e9, rxLoHz: 5.9e9 }, 'tone', 'output');
const LINES = [
  [5901.01e6, -10],
  [5900e6, -42.5],
  [5898.99e6, -55.25],
];
const DBC = { txDc: -32.5, txIq: -45.25 };

async function open(commands = {}, lines = LINES) {
  const analyser = await fakeAnalyser(() => lines);
  const meter = await ScpiMeter.open(
    analyser.address,
    scpiCommandsSchema.parse({ version: 1, timeoutS: 60, ...commands }),
  );
  onTestFinished(() => meter.close());
  return { analyser, meter };
}

test('replies that come in pieces are read whole', async () => {
  const { analyser, meter } = await open();
  analyser.split = true;
  const { dbc, tone, spectrum } = await meter.read(PLAN);
  expect([meter.name, dbc, tone]).toEqual(['Test,Analyser,1,1.0', DBC, { level: -10, unit: 'dBm' }]);
  expect(Math.abs(spectrum.offsetsHz[spectrum.levelsDbc.indexOf(0)] - 1.01e6)).toBeLessThan(15e3);
});

test('silence is an error, and the late reply answers no later question', async () => {
  const { analyser, meter } = await open({ timeoutS: 1.5 });
  let late;
  analyser.intercept = (command, socket) =>
    command === ':CALC:MARK1:Y?' ? ((late = socket), null) : undefined;
  await expect(meter.read(PLAN)).rejects.toThrow(
    /127\.0\.0\.1:\d+ did not answer ":CALC:MARK1:Y\?" within 1.5 s$/,
  );
  analyser.intercept = () => undefined;
  late.write('-99\n');
  expect((await meter.read(PLAN)).dbc).toEqual(DBC);
});

test("a query that the instrument does not know is reported in the instrument's words", async () => {
  const { meter } = await open({ timeoutS: 1.5, markerLevel: ':MARK:LEV?' });
  await expect(meter.read(PLAN)).rejects.toThrow(/did not answer ":MARK:LEV\?".*-113.*Undefined header/);
});

test.each([
  ['an error reply', ':SYST:ERR?', () => '-222,"Data out of range"', /reports .*-222.*Data out of range/],
  ['no value', ':CALC:MARK1:Y?', () => '9.91E37', /answered ":CALC:MARK1:Y\?" with "9.91E37"/],
  ['text for a number', ':CALC:MARK1:Y?', () => 'ERROR', /with "ERROR"/],
  ['a damaged trace', ':TRAC:DATA? TRACE1', () => '1,x,3', /instead of a trace/],
  ['two replies', ':CALC:MARK1:Y?', () => '-1\n-2', /"-2" without being asked/],
  ['an endless reply', ':CALC:MARK1:Y?', (socket) => (socket.write('1'.repeat(3e6)), null), /without an end/],
  ['a closed connection', ':CALC:MARK1:Y?', (socket) => (socket.end(), null), /closed the connection/],
])('%s is an error, and the next reading works', async (_, at, reply, message) => {
  const { analyser, meter } = await open();
  analyser.intercept = (command, socket) => (command === at ? reply(socket) : undefined);
  await expect(meter.read(PLAN)).rejects.toThrow(message);
  analyser.intercept = () => undefined;
  expect((await meter.read(PLAN)).dbc).toEqual(DBC);
});

test('an analyser that is switched off says so, and is set up again when it is back', async () => {
  const { analyser, meter } = await open();
  await analyser.close();
  await until(() => meter.read(PLAN).catch(({ message }) => /refuses the connection/.test(message)));
  await fakeAnalyser(() => LINES, analyser.address);
  expect((await meter.read(PLAN)).dbc).toEqual(DBC);
});

test("markers follow an analyser's frequency error, and a missing tone is named", async () => {
  const shifted = await open(
    { trace: null },
    LINES.map(([hz, dbm]) => [hz + 60e3, dbm]),
  );
  expect(await shifted.meter.read(PLAN)).toMatchObject({ dbc: DBC, spectrum: undefined, problem: undefined });
  const toneless = await open({}, LINES.slice(1));
  expect((await toneless.meter.read(PLAN)).problem).toMatch('no tone is seen at 5901.01 MHz');
});

test('lines do not depend on where the stream is cut', () => {
  const replies = fc.array(fc.stringMatching(/^[!-~]{1,12}$/));
  const property = fc.property(replies, fc.integer({ min: 1, max: 9 }), (lines, size) => {
    const reader = new ReplyLines();
    const pieces =
      lines
        .map((line) => `${line}\r\n`)
        .join('')
        .match(new RegExp(`.{1,${size}}`, 'gs')) ?? [];
    expect(pieces.flatMap((piece) => reader.push(piece))).toEqual(lines);
  });
  fc.assert(property, { seed: 1 });
});

test('numbers, traces and errors are read as instruments write them', () => {
  expect(['-4.250000000E+01', '+12', '', '-9.9E37'].map(parseNumber)).toEqual([
    -42.5,
    12,
    undefined,
    undefined,
  ]);
  expect(parseTrace('#9000000020 -1.5e+01, -2.0e+01,')).toEqual([-15, -20]);
  expect(['0,"No error"', '+0,"No error"', '0', '-100,"Command error"', '01'].map(isNoError)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});
