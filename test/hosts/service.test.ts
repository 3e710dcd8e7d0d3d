import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MAX_UPLOAD_BYTES } from '../../src/api/app.ts';
import { MAX_MESSAGE_BYTES, MAX_OPEN_CALLS } from '../../src/api/wire.ts';
import { InputError } from '../../src/core/input-error.ts';
import { Connection } from '../../src/main/service/connection.ts';
import { Settings } from '../../src/main/service/settings.ts';
import { UserFiles } from '../../src/main/service/user-files.ts';
import { safeFileName } from '../../src/main/system/names.ts';
import { scratchFolder } from '../support/outside.ts';

const scratch = scratchFolder();
const newFolder = () => mkdtempSync(join(scratch, 'home-'));
const settled = () => new Promise(setImmediate);

describe('a connection', () => {
  function connectTo(handler) {
    const replies = [];
    const handlers = { 'live.seek': handler };
    const connection = new Connection(handlers, (reply) => replies.push(JSON.parse(reply)));
    const send = (request) => connection.receive(JSON.stringify(request));
    return {
      connection,
      replies,
      send,
      seek: (id, timeS = 0) => send({ id, command: 'live.seek', input: { timeS } }),
    };
  }
  const untilCancelled = (_, { signal }) =>
    new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

  test('refuses what is not a request', () => {
    const { connection, replies } = connectTo();
    for (const text of [
      undefined,
      7,
      '',
      '[]',
      'null',
      '{"id":1}',
      '{"id":1.5,"command":"x"}',
      '['.repeat(1e5),
    ])
      expect(connection.receive(text)).toBe(false);
    fc.assert(fc.property(fc.json(), (text) => !connection.receive(text)));
    expect(replies).toEqual([]);
  });

  test('names the fault in a command, and tells bad input from failure', async () => {
    const { replies, send, seek } = connectTo(({ timeS }) => {
      if (timeS > 0) throw timeS === 1 ? new InputError('too late') : new TypeError('broken');
    });
    send({ id: 0, command: 'constructor' });
    seek(1, 'soon');
    seek(2, 1);
    seek(3, 2);
    seek(4);
    send({ id: 5, command: 'live.seek', input: 'x'.repeat(MAX_MESSAGE_BYTES) });
    await settled();
    expect(replies.sort((a, b) => a.id - b.id).map(({ fault, result }) => fault ?? result)).toEqual([
      { kind: 'input', message: expect.stringMatching(/^there is no command .constructor.$/) },
      { kind: 'input', message: expect.stringMatching(/^live\.seek\.timeS: .*number/) },
      { kind: 'input', message: 'too late' },
      { kind: 'failed', message: 'broken' },
      null,
      { kind: 'input', message: 'the request is larger than the limit of 32 MB' },
    ]);
  });

  test('limits open calls, and a cancel frees a place', async () => {
    const { replies, send, seek } = connectTo(untilCancelled);
    for (let id = 0; id <= MAX_OPEN_CALLS; id++) seek(id);
    send({ id: 3, cancel: true });
    send({ id: 999, cancel: true });
    await settled();
    seek(5);
    seek(100);
    await settled();
    expect(replies.map(({ id, fault }) => [id, fault.kind])).toEqual([
      [MAX_OPEN_CALLS, 'input'],
      [3, 'cancelled'],
      [5, 'input'],
    ]);
  });

  test('thins out progress; closing cancels its calls and ends its replies', async () => {
    const calls = [];
    const { connection, replies, seek } = connectTo((input, call) => {
      calls.push(call);
      for (let step = 0; step < 1000; step++) call.progress({ share: step / 1000 });
      return untilCancelled(input, call);
    });
    seek(0);
    connection.close();
    seek(1);
    await settled();
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true]);
    expect(replies[0]).toEqual({ id: 0, progress: { share: 0 } });
    expect(replies.length).toBeLessThan(100);
    expect(replies.filter((reply) => !reply.progress)).toEqual([]);
  });
});

describe("the user's files", () => {
  function userFiles(dialogs) {
    const files = new UserFiles(dialogs);
    onTestFinished(() => files.close());
    return files;
  }

  test('any name becomes that of one file', () => {
    expect(['../../x.osm', 'CON.txt', ' . ', 'Neukölln.osm'].map(safeFileName)).toEqual([
      '_.._x.osm',
      '_CON.txt',
      'file',
      'Neukölln.osm',
    ]);
    const isPlain = (name) => /^[^/\\:\0]*[^/\\:\0. ]$/.test(name) && Buffer.byteLength(name) <= 241;
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 300, size: 'max' }), (name) =>
        isPlain(safeFileName(name)),
      ),
    );
  });

  test('an upload is usable only when whole, with its pieces in order', async () => {
    const files = userFiles();
    const pieces = Array.from({ length: 40 }, (_, i) => Buffer.alloc(i % 2 ? 1 : 300_000, i));
    const whole = Buffer.concat(pieces);
    const { id } = await files.beginUpload('a.osm', whole.length);
    const sent = pieces.map((piece) => files.upload(id, piece));
    expect(() => files.pathOf(id)).toThrow('a.osm: the upload is not whole');
    await Promise.all(sent);
    await expect(files.upload(id, Buffer.of(1))).rejects.toThrow('more than the upload announced');
    const path = files.pathOf(id);
    expect(readFileSync(path).equals(whole)).toBe(true);
    expect(files.withoutScratchPaths(JSON.stringify(`${path}:3: bad`))).toBe('"a.osm:3: bad"');
    await files.close();
    expect(existsSync(path)).toBe(false);
  });

  test('an upload with a piece that could not be written never counts as whole', async () => {
    const files = userFiles();
    const other = files.pathOf((await files.beginUpload('empty', 0)).id);
    const { id } = await files.beginUpload('a.osm', 1);
    rmSync(dirname(dirname(other)), { recursive: true });
    await expect(files.upload(id, Buffer.of(1))).rejects.toThrow();
    expect(() => files.pathOf(id)).toThrow('not whole');
  });

  test('a path is no handle, a picked file is no upload, and a huge upload is refused', async () => {
    const files = userFiles();
    const path = join(scratch, 'picked.yaml');
    expect(() => files.pathOf(path)).toThrow(InputError);
    await expect(files.upload(files.grant(path).id, Buffer.of(1))).rejects.toThrow('no such upload');
    await expect(files.beginUpload('a', MAX_UPLOAD_BYTES + 1)).rejects.toThrow('limit of 1024 MB');
  });

  test('old uploads and downloads are deleted, but not an upload in use', async () => {
    const files = userFiles();
    const [used, unused] = [await files.beginUpload('a', 0), await files.beginUpload('b', 0)];
    const first = await files.offer('a.csv', '');
    const paths = [files.pathOf(unused.id), files.downloadAt(first.url)];
    for (let i = 0; i < 32; i++) {
      files.pathOf(used.id);
      await Promise.all([files.beginUpload('c', 0), files.offer('c.csv', '')]);
    }
    expect([files.pathOf(used.id), ...paths].map(existsSync)).toEqual([true, false, false]);
    expect(files.downloadAt(first.url)).toBeUndefined();
  });

  test('an export that fails leaves the old file and nothing else', async () => {
    const path = join(newFolder(), 'a.csv');
    writeFileSync(path, 'old');
    async function* failing() {
      yield 'new';
      throw new Error('cancelled');
    }
    await expect(userFiles({ pickSavePath: async () => path }).offer('a.csv', failing())).rejects.toThrow(
      'cancelled',
    );
    expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['a.csv'], 'old']);
  });
});

describe('settings', () => {
  function homeWith(content) {
    const home = newFolder();
    writeFileSync(join(home, 'settings.json'), content);
    return home;
  }

  test.each(['utf8', 'utf16le'])(
    'version 1 is read from %s with a mark, and unknown keys are kept',
    async (encoding) => {
      const home = homeWith(
        Buffer.from('\ufeff{"version": 1, "operator": "Prüfstand 2", "later": [1]}\r\n', encoding),
      );
      const settings = new Settings(home);
      void settings.update({ theme: 'light' });
      void settings.update({ theme: 'dark' });
      await settings.close();
      expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8'))).toEqual({
        version: 1,
        operator: 'Prüfstand 2',
        later: [1],
        theme: 'dark',
        recentFiles: [],
      });
      expect(settings.warnings).toEqual([]);
    },
  );

  test.each(['', '{"version": 1, "the', '{"version": 2}', '{"version": 1, "theme": 3}'])(
    '%j is set aside with a warning',
    async (text) => {
      const settings = new Settings(homeWith(text));
      expect(settings.values.theme).toBe('system');
      await settings.update({ theme: 'dark' });
      expect(readFileSync(settings.warnings[0].split('kept as ')[1], 'utf8')).toBe(text);
    },
  );

  test('the ten most recent files are kept, each once, through a restart', async () => {
    const home = join(newFolder(), 'new');
    const settings = new Settings(home);
    await Promise.all([...'abcdefghijkld'].map((name) => settings.noteRecent(name)));
    expect(new Settings(home).values.recentFiles.join('')).toBe('dlkjihgfec');
  });
});
