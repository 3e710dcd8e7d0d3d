import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { locateProblem, parseScenario } from '../../src/formats/scenario/read.ts';
import { formatScenario } from '../../src/formats/scenario/write.ts';
import { faultOf } from './support.ts';

const SAMPLE = `version: 1
radio:
  carrierHz: 5.9e9
scene:
  buildings:
    - outline: [[0, 10], [20, 10], [20, 30]]
  vehicles:
    - id: 007
      waypoints: [[0, 0, 0], [10, 100, 0]]
links:
  - tx: { vehicle: 007 }
    rx: { position: [50, -5], heightM: 2 }
    channel:
      model: geometric
      environment: highway
`;
const parse = (text) => parseScenario(text, 's.yaml');

describe('reading', () => {
  test('fills in defaults and keeps numeric ids as written', () => {
    const scenario = parse(SAMPLE);
    expect(scenario.radio).toMatchObject({ carrierHz: 5.9e9, bandwidthHz: 10e6 });
    expect([scenario.scene.vehicles[0].id, scenario.links[0].tx.vehicle]).toEqual(['007', '007']);
    expect(parse(SAMPLE.replaceAll('007', '1.10')).scene.vehicles[0].id).toBe('1.10');
  });

  test('takes JSON, compact or indented with tabs, with a $schema key', () => {
    const scenario = parse(SAMPLE);
    expect(parse(JSON.stringify(scenario))).toEqual(scenario);
    expect(parse(JSON.stringify({ $schema: 'x.json', ...scenario }, null, '\t'))).toEqual(scenario);
  });

  test('follows anchors and merge keys', () => {
    const text = SAMPLE.replace('- outline', '- &a\n      outline').replace(
      '  vehicles:',
      '    - { <<: *a, heightM: 30 }\n  vehicles:',
    );
    const [first, second] = parse(text).scene.buildings;
    expect(second).toEqual({ ...first, heightM: 30 });
  });

  test.each([
    ['carrierHz', 'carierHz', '3:3: radio.carierHz: unknown key; did you mean carrierHz?'],
    ['carrierHz', 'carrier_hz', '3:3: radio.carrier_hz: unknown key; did you mean carrierHz?'],
    ['carrierHz', 'carrierGHz', 'did you mean carrierHz? Give the value in that unit'],
    ['heightM', 'height', '12:31: links[0].rx.height: unknown key; did you mean heightM?'],
    ['outline', 'outlnie', '6:7: scene.buildings[0].outlnie: unknown key; did you mean outline?'],
    ['model:', 'modle:', '14:7: links[0].channel.modle: unknown key; did you mean model?'],
    ['radio:\n  carrierHz', 'carrierHz', '2:1: carrierHz: unknown key; it belongs under radio'],
    ['geometric', 'geometrical', 'did you mean geometric?'],
    ['highway', 'urban', 'not the text "urban"; did you mean urban-crossing?'],
    [
      '      model: geometric\n',
      '',
      '13:5: links[0].channel.model: is missing; it is one of paths, geometric',
    ],
    ['version: 1\n', '', '1:1: version: is missing'],
    ['version: 1', 'Version: 1', 'did you mean version?'],
    ['version: 1', 'version: 2\nfuture: 1', '1:1: version: 2 is newer than this Fadebench'],
    ['5.9e9', '5,9e9', 'write decimals with a point'],
    ['heightM: 2', 'heightM: 2,5', '12:41: links[0].rx: this looks like a decimal comma'],
    ['[10, 100, 0]', '[10, 100,5, 0]', 'scene.vehicles[0].waypoints[1]: this looks like a decimal comma'],
    ['5.9e9', '5.9 GHz', 'leave out the unit'],
    ['5.9e9', '"5.9e9"', 'remove the quotes'],
    ['5.9e9', '.nan', 'must be a finite number, not NaN'],
    ['5.9e9', '5.9', 'must be at least 10000000, not 5.9'],
    ['5.9e9', '', '3:3: radio.carrierHz: has no value'],
    ['[50, -5]', '[50, -5, 2]', 'must have at most 2 items, not 3; the form is [x, y]'],
    ['heightM: 2', 'heightM:2', 'put a space after the colon'],
    ['  carrierHz', '\tcarrierHz', '3:1: this line is indented with a tab'],
    ['version: 1', '```yaml\nversion: 1', 'Markdown fence'],
    ['radio:', 'name:\u00a0x\nradio:', 'no-break space'],
    ['scene:', 'radio: {}\nscene:', '4:1: radio: is given twice'],
    ['links:', '---\nlinks:', 'several YAML documents'],
    ['radio:', 'name: &a [*a]\nradio:', 'no anchor "&a" ends before this alias'],
    ['radio:', '__proto__: {}\nradio:', '__proto__: unknown key'],
    [SAMPLE, '# nothing\n', '1:1: the file is empty'],
    [SAMPLE, '['.repeat(10_000), 'nested more than 32 deep'],
  ])('explains %j changed to %j', (from, to, message) => {
    expect(faultOf(() => parse(SAMPLE.replace(from, to)))).toContain(message);
  });

  test('refuses aliases that multiply', () => {
    const levels = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]`);
    expect(faultOf(() => parse(['a0: &a0 [1]', ...levels].join('\n')))).toContain('aliases expand to over');
  });

  test('places a later problem at its key, or at the nearest one written', () => {
    const place = (...path) => locateProblem(SAMPLE, 's.yaml', { path, message: 'no' }).message;
    expect(place('links', 0, 'tx', 'vehicle')).toBe('s.yaml:11:11: links[0].tx.vehicle: no');
    expect(place('radio', 'sampleRateHz')).toBe('s.yaml:2:1: radio.sampleRateHz: no');
  });
});

test('what is written reads back exactly', () => {
  const number = fc.double({ min: -1e6, max: 1e6, noNaN: true });
  const text = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1, maxLength: 30 }),
    fc.string({ minLength: 1 }),
    fc.constantFrom(
      '007',
      'null',
      '~',
      'true',
      '1e3',
      'a: b',
      '- x',
      'a\n\nb\n',
      ' x',
      '#',
      '1,5',
      '<<',
      '\r',
    ),
  );
  const point = fc.tuple(number, number);
  const ring = fc
    .tuple(fc.integer({ min: 3, max: 30 }), fc.double({ min: 1, max: 99, noNaN: true }))
    .map(([n, r]) => Array.from({ length: n }, (_, i) => [r * Math.cos(i / 5), r * Math.sin(i / 5)]));
  const scene = fc.record({
    buildings: fc.array(fc.record({ outline: ring, courtyards: fc.array(ring, { maxLength: 2 }) })),
    trees: fc.array(fc.record({ id: text, position: point }), { maxLength: 1 }),
  });
  const property = fc.property(scene, text, text, (scene, name, comment) => {
    const sample = parse(SAMPLE);
    const input = { ...sample, name, scene: { ...scene, vehicles: sample.scene.vehicles } };
    expect(parse(formatScenario(input, comment))).toEqual(scenarioSchema.parse(input));
  });
  fc.assert(property, { numRuns: 300 });
});
