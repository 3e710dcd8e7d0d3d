import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readDocument } from '../../src/formats/scenario/document.ts';
import { patchScenarioText } from '../../src/formats/scenario/patch.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { getIn, setIn } from '../../src/renderer/scenarios/editor/document.ts';
import { python, testWith } from '../support/outside.ts';

const BY_HAND = `# Site 4, agreed with the lab
version:   1
name: 'Gate B'   # as on the form
description: >- # shown in the gallery
  Two lines
  of text.

radio: {carrierHz: 5.9e9,bandwidthHz: 10e6}  # channel 180
scene:
    # from the survey
    buildings:
    - id: hall   # brick
      outline: [ [0, 0], [10, 0],   # south wall
                 [10, 8], [0, 8], ]

    # to be pulled down
    -   heightM: 4.50
        outline:
          - [20, 0]  # gate
          - [30, 0]
          - [30, 9]
links:
  - channel:
      model: paths
      paths:
        - { delayNs: 0, gainDb: -3 }   # direct
        # the hall
        - { delayNs: 200 }
# end`;

const ALIASED = `version: 1 # kept
links:
  - channel: &channel
      model: paths
      paths: [&direct { delayNs: 0 }, *direct]
    modem: &modem { rateMbps: 12, frameBytes: 100 }
  - channel: *channel
    modem:
      <<: *modem
      txPowerDbm: 3
`;

const crossing = readFileSync(packagePath('resources', 'scenarios', 'crossing.yaml'), 'utf8');
const JSON_TEXT = `${JSON.stringify(parse(BY_HAND), null, 2)}\n`;
const TEXTS = [BY_HAND, `\ufeff${BY_HAND.replaceAll('\n', '\r\n')}\r\n`, crossing, JSON_TEXT];
const read = (text) => readDocument(text, 'test.yaml');
const edited = (text, path, value) => patchScenarioText(text, setIn(read(text), path, value));

const pathsIn = (value, path = []) =>
  typeof value !== 'object'
    ? []
    : Object.entries(value).flatMap(([key, item]) => {
        const inner = [...path, Array.isArray(value) ? Number(key) : key];
        return [inner, ...pathsIn(item, inner)];
      });

const awkward = ['<img src=x onerror=alert(1)>', '=1+1', 'a: b # c', 'true', '007', '- x', 'two\nlines', ''];
const scalar = fc.oneof(
  fc.integer({ min: -1e6, max: 1e6 }).map((whole) => whole / 1000),
  fc.boolean(),
  fc.constantFrom(...awkward),
  fc.string({ unit: 'grapheme', maxLength: 8 }),
);
const value = fc.oneof(
  scalar,
  fc.array(fc.tuple(fc.nat(99), fc.nat(99)), { maxLength: 30 }),
  fc.record({ label: scalar, inner: fc.array(fc.record({ gainDb: fc.nat(9) }), { maxLength: 2 }) }),
);
const edit = fc.record({ kind: fc.constantFrom('set', 'remove', 'add'), at: fc.nat(), value });
const edits = fc.array(edit, { minLength: 1, maxLength: 5 });

function applied(document, { kind, at, value }) {
  const paths = pathsIn(document).filter(([key]) => key !== 'version');
  const path = paths[at % paths.length] ?? ['other'];
  // The reader takes these as text, whatever they look like.
  const fitting =
    typeof value !== 'string' && /^(id|vehicle|name|description)$/.test(path.at(-1))
      ? JSON.stringify(value)
      : value;
  if (kind !== 'add') return setIn(document, path, kind === 'set' ? fitting : undefined);
  const [parent, step] = [path.slice(0, -1), path.at(-1)];
  return typeof step === 'number'
    ? setIn(document, parent, getIn(document, parent).toSpliced(step + (at % 2), 0, value))
    : setIn(document, [...parent, `key${at % 3}`], value);
}

const SEEDED = { seed: 3, numRuns: 300 };

test('any edits give a text that holds exactly the edited values, in the style of the file', () => {
  const property = fc.property(fc.constantFrom(...TEXTS, ALIASED), edits, (text, list) => {
    const wanted = list.reduce(applied, read(text));
    const patched = patchScenarioText(text, wanted);
    expect(text === JSON_TEXT ? JSON.parse(patched) : parse(patched, { merge: true })).toEqual(wanted);
    expect(patched.split('\n')[0]).toBe(text.split('\n')[0]);
    if (text.includes('\r')) expect(patched).not.toMatch(/[^\r]\n/);
  });
  fc.assert(property, SEEDED);
});

test('changed numbers change only their own lines, and every comment stays', () => {
  const comments = (text) => text.match(/# .*/g);
  const property = fc.property(
    fc.constantFrom(...TEXTS),
    fc.array(fc.nat(), { maxLength: 4 }),
    (text, picks) => {
      const document = read(text);
      const numbers = pathsIn(document).filter((path) => typeof getIn(document, path) === 'number');
      const wanted = picks.reduce(
        (now, at, i) => setIn(now, numbers[at % numbers.length], 98765.25 + i),
        document,
      );
      const patched = patchScenarioText(text, wanted);
      const lines = text.split('\n');
      const untouched = patched.split('\n').map((line, i) => (/9876\d\.25/.test(line) ? lines[i] : line));
      expect(untouched).toEqual(lines);
      expect(comments(patched)).toEqual(comments(text));
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 150 });
});

test('an object that is added or removed takes only its own lines', () => {
  const lines = crossing.split('\n');
  const property = fc.property(fc.nat(11), fc.nat(12), (removed, added) => {
    const poles = read(crossing).scene.poles;
    const first = lines.indexOf('  poles:') + 1;
    expect(edited(crossing, ['scene', 'poles', removed], undefined)).toBe(
      lines.toSpliced(first + removed, 1).join('\n'),
    );
    expect(edited(crossing, ['scene', 'poles'], poles.toSpliced(added, 0, { position: [1, 2] }))).toBe(
      lines.toSpliced(first + added, 0, '    - { position: [1, 2] }').join('\n'),
    );
  });
  fc.assert(property, { ...SEEDED, numRuns: 20 });
});

test.each([
  [['radio', 'noiseFigureDb'], 7, '10e6}', '10e6, noiseFigureDb: 7}'],
  [['radio', 'bandwidthHz'], undefined, ',bandwidthHz: 10e6', ''],
  [['seed'], 5, '# channel 180\n', '# channel 180\nseed: 5\n'],
  [
    ['description'],
    'Short',
    '>- # shown in the gallery\n  Two lines\n  of text.',
    'Short # shown in the gallery',
  ],
  [['links', 0, 'channel', 'paths', 0], undefined, '        - { delayNs: 0, gainDb: -3 }   # direct\n', ''],
  [['links', 0, 'modem'], { rateMbps: 12 }, '\n# end', '\n    modem: { rateMbps: 12 }\n# end'],
])('setting %j to %j', (path, value, before, after) => {
  expect(edited(BY_HAND, path, value)).toBe(BY_HAND.replace(before, after));
});

test('a comment stays with its item when the neighbour goes and the item changes', () => {
  const patched = edited(
    BY_HAND,
    ['scene', 'buildings', 1, 'outline'],
    [
      [30, 1],
      [30, 9],
    ],
  );
  expect(patched).not.toContain('# gate');
  expect(
    edited(
      BY_HAND,
      ['scene', 'buildings', 1, 'outline'],
      [
        [20, 1],
        [30, 9],
      ],
    ),
  ).toContain('[20, 1]  # gate');
});

test('a change to an anchored value does not reach its aliases', () => {
  const { links } = read(edited(ALIASED, ['links', 0, 'modem', 'rateMbps'], 3));
  expect(links.map(({ modem }) => modem.rateMbps)).toEqual([3, 12]);
});

const pyYaml = python('yaml');
testWith(pyYaml)('PyYAML reads the same values', () => {
  const wanted = fc
    .sample(edits, { seed: 4, numRuns: 30 })
    .map((list) => list.reduce(applied, read(crossing)));
  const texts = wanted.map((document) => patchScenarioText(crossing, document));
  expect(
    pyYaml.run('import yaml\nprint(json.dumps([yaml.safe_load(text) for text in input]))', texts),
  ).toEqual(wanted);
});
