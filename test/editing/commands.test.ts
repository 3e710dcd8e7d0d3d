import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { scenarioHandlers } from '../../src/main/editing/handlers.ts';
import { Service } from '../../src/main/service/service.ts';
import { data, dataPath, scratchFolder, testWith } from '../support/outside.ts';

const TEXT =
  '# Neukölln\nversion: 1\nseed: 2 # agreed\nlinks:\n  - channel: { model: paths, paths: [{ gainDb: -3 }] }\n';
const folder = scratchFolder();
const services = [];
afterAll(() => Promise.all(services.map((service) => service.close())));

function benchAt(home, dialogs?) {
  const service = new Service(join(folder, home), dialogs);
  services.push(service);
  const handlers = scenarioHandlers(service);
  const ask = async (name, input = {}, call = {}) =>
    handlers[`scenarios.${name}`](input, {
      signal: new AbortController().signal,
      progress: () => 0,
      ...call,
    });
  const open = (name, content) => {
    fs.writeFileSync(join(folder, name), content);
    return ask('open', service.files.grant(join(folder, name)));
  };
  const save = ({ id, revision, document }, more = {}) =>
    ask('save', { id, revision, draft: { ...document, seed: 7 }, replace: false, ...more });
  return { service, ask, open, save };
}
const { service, ask, open, save } = benchAt('home');
const contentOf = (...parts) => fs.readFileSync(join(folder, ...parts), 'utf8');

test('a save keeps the line ends, the byte-order mark, the permissions and a symbolic link', async () => {
  const dos = `\ufeff${TEXT.replaceAll('\n', '\r\n')}`;
  fs.writeFileSync(join(folder, 'real.yaml'), '', { mode: 0o640 });
  fs.symlinkSync('real.yaml', join(folder, 'link.yaml'));
  await save(await open('link.yaml', dos));
  expect(contentOf('real.yaml')).toBe(dos.replace('seed: 2', 'seed: 7'));
  expect(fs.statSync(join(folder, 'real.yaml')).mode & 0o777).toBe(0o640);
  expect(service.settings.values.recentFiles[0]).toBe(join(folder, 'link.yaml'));
});

test('gzip stays gzip, and UTF-16 or CR line ends become plain, with the comments in place', async () => {
  const expected = TEXT.replace('seed: 2', 'seed: 7');
  await save(await open('a.yaml.gz', gzipSync(TEXT)));
  expect(String(gunzipSync(fs.readFileSync(join(folder, 'a.yaml.gz'))))).toBe(expected);
  await save(await open('wide.yaml', Buffer.from(`\ufeff${TEXT}`, 'utf16le')));
  expect(contentOf('wide.yaml')).toBe(expected);
  await save(await open('mac.yaml', TEXT.replaceAll('\n', '\r')));
  expect(contentOf('mac.yaml')).toBe(expected);
});

test('a change on disk is replaced only on request', async () => {
  const opened = await open('shared.yaml', TEXT);
  fs.writeFileSync(join(folder, 'shared.yaml'), `${TEXT}durationS: 3\n`);
  expect(await save(opened)).toEqual({ conflict: 'changed' });
  expect(contentOf('shared.yaml')).toContain('durationS');
  const { saved } = await save(opened, { replace: true });
  expect(contentOf('shared.yaml')).toBe(TEXT.replace('seed: 2', 'seed: 7'));
  expect(await save({ ...opened, ...saved })).toHaveProperty('saved');
});

test('a bundled scenario needs a name, which stays in the folder and takes no other file', async () => {
  const opened = await ask('open', { id: 'bundled:rural' });
  await expect(save(opened)).rejects.toThrow('needs a name');
  const { path } = await save(opened, { as: '../bend' });
  expect(path).toBe(join(folder, 'home', 'scenarios', '_bend.yaml'));
  expect(await save(opened, { as: '../bend' })).toEqual({ conflict: 'exists' });
  const { entries } = await ask('list');
  expect(entries.filter(({ origin }) => origin === 'own')).toMatchObject([
    { summary: { name: 'Rural bend' } },
  ]);
  expect(entries.filter(({ origin, summary }) => origin === 'bundled' && summary.error)).toEqual([]);
});

test('the desktop saves where its dialog says, and nowhere if that is cancelled', async () => {
  const answers = [undefined, join(folder, 'picked.yaml')];
  const desktop = benchAt('desktop', { pickSavePath: async () => answers.shift() });
  const opened = await desktop.ask('open', { id: 'bundled:rural' });
  expect(await desktop.save(opened, { as: true })).toBeNull();
  expect((await desktop.save(opened, { as: true })).saved).toMatchObject({
    file: 'picked.yaml',
    origin: 'recent',
  });
  expect(contentOf('picked.yaml')).toContain('# behind the wood');
});

test('a draft that would not load is not saved, and each of its problems has a key', async () => {
  const opened = await open('kept.yaml', TEXT);
  const draft = { ...opened.document, seed: -1, radio: { carrierHz: 5 } };
  await expect(save(opened, { draft })).rejects.toThrow('seed: must be at least 0');
  expect(contentOf('kept.yaml')).toBe(TEXT);
  const { problems } = await ask('check', { draft });
  expect(problems.map(({ path }) => path)).toEqual([['seed'], ['radio', 'carrierHz']]);
});

test('paths of one delay add in power', async () => {
  const paths = [{ gainDb: -10 }, { gainDb: -10, dopplerHz: 50 }, { delayNs: 300, gainDb: -20 }];
  const { plan } = await ask('check', {
    draft: { version: 1, links: [{ channel: { model: 'paths', paths } }] },
  });
  expect(plan.links[0].taps).toEqual([
    { delayNs: 0, powerDb: expect.closeTo(-6.99, 2) },
    { delayNs: 300, powerDb: expect.closeTo(-20, 2) },
  ]);
});

test('the unsaved edits of a new scenario outlive the bench, with its comments', async () => {
  const first = benchAt('restarted');
  const { id, revision, document } = await first.ask(
    'open',
    await first.ask('create', { template: 'street' }),
  );
  await first.ask('keepDraft', { key: '12345678', id, revision, draft: { ...document, name: 'Mine' } });
  await first.service.close();

  const second = benchAt('restarted');
  expect((await second.ask('list')).drafts).toMatchObject([{ key: '12345678', name: 'Mine' }]);
  await second.save(await second.ask('restoreDraft', { key: '12345678' }), { as: 'mine' });
  expect(contentOf('restarted', 'scenarios', 'mine.yaml')).toMatch(/name: Mine\n[^]*# waypoints are/);
});

testWith(data('scenes'))('an import tells its progress, and a cancel ends it', async () => {
  const [map, traffic] = ['neukolln.osm', 'neukolln-geo.fcd.xml'].map(
    (name) => service.files.grant(dataPath('scenes', name)).id,
  );
  const controller = new AbortController();
  const progress = ({ text }) => controller.abort(text);
  await expect(
    ask('previewImport', { map, traffic }, { signal: controller.signal, progress }),
  ).rejects.toThrow('ended');
  expect(controller.signal.reason).toMatch(/^(Reading|Placing|Checking)/);
});
