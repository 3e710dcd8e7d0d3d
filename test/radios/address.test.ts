import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { InputError } from '../../src/core/input-error.ts';
import { formatRadio, parseRadio } from '../../src/main/radios/address.ts';
import { VirtualRadio } from '../../src/main/radios/virtual/virtual-radio.ts';
import { recordOf } from '../engine/support.ts';
import { scratchFolder } from '../support/outside.ts';
import { fadingLink } from './support.ts';

const folder = scratchFolder();

test.each([
  [' Virtual ', 'virtual'],
  ['udp://127.0.0.1', 'udp://127.0.0.1:47800'],
  ['uhd://type=x300, addr=192.168.40.2,', 'uhd:type=x300,addr=192.168.40.2'],
])('%s is read', (text, name) => expect(formatRadio(parseRadio(text, 'radio'))).toBe(name));

test.each([
  ['uhd', /does not search/],
  ['uhd:master_clock_rate=184.32e6', /does not search/],
  ['uhd:192.168.40.2', /KEY=VALUE/],
  ['uhd:addr=a\tb', /is none of/],
  ['zmq:in=tcp://127.0.0.1:2000', /out= needs an address/],
  ['zmq:in=ipc://a,out=ipc://b,in1=ipc://c', /out1= needs/],
  ['zmq:in=ipc://a,out=ipc://b,pattern=pub-sub', /drop samples/],
  ['zmq:in=ipc://a,out=ipc://b,timout=3', /"timout" is none of/],
])('%s is refused', (text, cause) => expect(() => parseRadio(text, 'radio')).toThrow(cause));

test('any text is refused as bad input, or reads back the same', () => {
  const pieces = fc.constantFrom(
    'uhd:',
    'zmq:',
    'udp://',
    'addr=',
    'in=',
    'out=',
    'ipc://a',
    ',',
    ':',
    '7',
    ' ',
  );
  const property = fc.property(fc.array(fc.oneof(pieces, pieces, fc.string({ maxLength: 2 }))), (parts) => {
    let address;
    try {
      address = parseRadio(parts.join(''), 'radio');
    } catch (error) {
      return void expect(error).toBeInstanceOf(InputError);
    }
    expect(parseRadio(formatRadio(address), 'radio')).toEqual(address);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('an endpoint without a sample port gets a free-running stream, and no software frames', async () => {
  const radio = await VirtualRadio.open({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => radio.close());
  const modes = [];
  radio.on('setup', (_, { clockMode }) => modes.push(clockMode));
  const scenario = { durationS: 0.256, emulator: { leadMs: 500 }, links: [fadingLink(-60)] };
  const options = { clockMode: 'lockstep', radio: { address: { kind: 'udp', endpoint: radio.endpoint } } };
  const { manifest, rows, events } = await recordOf(folder, scenario, options);
  expect(manifest).toMatchObject({
    state: 'finished',
    simulated: false,
    summary: { regions: 1000, lostRegions: 0 },
  });
  expect([modes, rows]).toEqual([[2], []]);
  expect(events[1].message).toMatch(/has no sample port/);
});
