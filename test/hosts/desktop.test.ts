import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { IPC } from '../../src/api/ipc.ts';
import { startDesktop } from '../../src/main/desktop/host.ts';
import { menuTemplate } from '../../src/main/desktop/menu.ts';
import { SECURITY_HEADERS } from '../../src/main/server/page-files.ts';
import { until } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { allItems, openDesktop } from './desktop-support.ts';
import { fakeElectron } from './fake-electron.ts';
import { LONG_RUN, onlyManifest } from './support.ts';

const folder = scratchFolder();
const settled = () => new Promise((resolve) => setTimeout(resolve, 5));

describe('guards', () => {
  test('the window is sandboxed, and may not navigate, open windows or have permissions', async () => {
    const { window, contents, seen } = await openDesktop();
    expect(window.state).toBe('shown');
    expect(window.options.webPreferences).toEqual({
      preload: expect.stringMatching(/\.cjs$/),
      ...{
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        webviewTag: false,
        spellcheck: false,
      },
    });
    for (const event of ['will-navigate', 'will-frame-navigate', 'will-attach-webview'])
      expect(contents.fire(event), event).toBe(true);
    expect(seen.openWindow({ url: 'fadebench://app/' })).toEqual({ action: 'deny' });
    expect(await new Promise((grant) => seen.requestPermission(contents, 'media', grant))).toBe(false);
    expect(seen.checkPermission(contents, 'serial')).toBe(false);
    expect(seen.checksSpelling).toBe(false);
    expect(seen.schemes[0].privileges).toEqual({ standard: true, secure: true });
  });

  test("the protocol serves the page under the server's policy, and nothing else", async () => {
    const { seen } = await openDesktop();
    const page = await seen.fetch('fadebench://app/#/runs');
    expect(page.headers.get('content-security-policy')).toBe(SECURITY_HEADERS['Content-Security-Policy']);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await page.text());
    const response = await seen.fetch(new URL(script, 'fadebench://app/').href);
    expect(response.headers.get('content-type')).toMatch(/^text\/javascript/);
    for (const rest of ['other/', 'app/../main/cli.js', 'app/..%2fmain%2fcli.js', 'app/..%5cmain%5ccli.js'])
      expect((await seen.fetch(`fadebench://${rest}`)).status, rest).toBe(404);
  });

  test("only the window's own page is heard", async () => {
    const { electron, seen, contents, connect, fromPage, service } = await openDesktop();
    const call = connect();
    const request = JSON.stringify({ id: 99, command: 'app.prefer', input: { operator: 'stranger' } });
    const grant = electron.ipcMain.handlers.get(IPC.grant);
    const tryAs = (event) => {
      electron.ipcMain.emit(IPC.connect, event, 'other');
      for (const page of ['page', 'other']) electron.ipcMain.emit(IPC.request, event, page, request);
      expect(grant(event, join(folder, 'a.yaml'))).toBeNull();
    };
    const ours = contents.mainFrame;
    tryAs({ sender: {}, senderFrame: ours });
    tryAs({ sender: contents, senderFrame: { url: ours.url } });
    tryAs({ sender: contents, senderFrame: null });
    for (const url of ['fadebench://app.example/', 'file:///a.html']) {
      contents.mainFrame = { url };
      tryAs(fromPage());
    }
    contents.mainFrame = ours;
    for (const junk of [null, 7, {}, 'not JSON'])
      electron.ipcMain.emit(IPC.request, fromPage(), 'page', junk);
    expect((await call('app.info')).result).toMatchObject({ host: 'desktop', operator: '' });
    for (const path of ['relative.yaml', 7]) expect(grant(fromPage(), path)).toBeNull();
    expect(service.files.pathOf(grant(fromPage(), join(folder, 'a.yaml')).id)).toBe(join(folder, 'a.yaml'));
    expect(seen.dialogs).toEqual([]);
  });

  test('a reloaded page never gets a reply that was meant for the one before', async () => {
    const { seen, connect } = await openDesktop();
    const receivers = [];
    seen.toPage.on(IPC.reply, (to) => receivers.push(to));
    const { promise, resolve } = deferred();
    seen.answers.push(promise);
    void connect('old')('files.pick', { title: 'Open', extensions: [] });
    const call = connect('new');
    resolve({ canceled: true, filePaths: [] });
    expect(await call('live.status')).toMatchObject({ id: 0, result: { state: 'idle' } });
    await settled();
    expect(receivers).toEqual(['new']);
  });
});

function deferred() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

describe('menus and dialogs', () => {
  test.each([false, true])('no accelerator is plain typing or used twice (macOS: %s)', (isMac) => {
    const template = menuTemplate(['/a.yaml'], {}, isMac);
    fakeElectron().electron.Menu.buildFromTemplate(template);
    const keys = allItems(template).flatMap((item) => item.accelerator ?? []);
    expect(keys.filter((key) => !key.startsWith('CmdOrCtrl+'))).toEqual([]);
    expect(new Set(keys).size).toBe(6);
    expect(keys).toHaveLength(6);
  });

  test('items, recent files and the theme follow the settings', async () => {
    const { electron, seen, service, click, home, contents } = await openDesktop();
    const told = [];
    seen.toPage.on(IPC.menu, (action) => told.push(action));
    for (const label of [
      'Open scenario',
      'Import',
      'Save',
      'Save as',
      'Undo',
      'Redo',
      'Run or',
      'Stop',
      'Bypass',
    ])
      click(label);
    expect(told.map(({ type }) => type).join(' ')).toBe(
      'open import save save-as undo redo play-pause stop bypass',
    );

    await service.settings.noteRecent(join(folder, 'R&D.yaml'));
    click('R&&D.yaml');
    expect(told.at(-1)).toMatchObject({ type: 'open-file', file: { name: 'R&D.yaml' } });
    expect(service.files.pathOf(told.at(-1).file.id)).toBe(join(folder, 'R&D.yaml'));
    await click('Clear this list');
    expect(allItems(seen.menu).find(({ label }) => label === 'Open recent').enabled).toBe(false);

    await service.settings.update({ theme: 'dark' });
    expect(electron.nativeTheme.themeSource).toBe('dark');
    await click('Show the home');
    expect(seen.opened).toBe(home);
    contents.fire('context-menu', { isEditable: true, selectionText: '' });
    expect(seen.popup).toContainEqual({ role: 'paste' });
  });

  test('files are picked and saved in native dialogs, which remember their folder', async () => {
    const { seen, service, connect } = await openDesktop();
    const call = connect();
    const pick = () => call('files.pick', { title: 'Open', extensions: ['yaml', 'json'] });
    seen.answers.push(
      { canceled: true, filePaths: [] },
      { canceled: false, filePaths: [join(folder, 'b.yaml')] },
    );
    expect((await pick()).result).toBeNull();
    expect((await pick()).result.name).toBe('b.yaml');

    seen.answers.push(
      { canceled: true, filePath: '' },
      { canceled: false, filePath: join(folder, 'out.csv') },
    );
    expect(await service.files.offer('run.csv', 'a,b\n')).toBeNull();
    expect(await service.files.offer('run.csv', 'a,b\n')).toEqual({ savedTo: join(folder, 'out.csv') });
    expect(seen.dialogs.at(-1).defaultPath).toBe(join(folder, 'run.csv'));
    expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe('a,b\n');

    seen.answers.push({ canceled: true, filePath: '' });
    await service.files.dialogs.pickSavePath(join(service.home, 'c.yaml'));
    expect(seen.dialogs.at(-1).defaultPath).toBe(join(service.home, 'c.yaml'));
  });
});

describe('life cycle', () => {
  test('a second instance ends at once, and the first comes to the front', async () => {
    const second = fakeElectron({ isFirst: false });
    expect(await startDesktop(second.electron, folder)).toBeUndefined();
    expect([second.seen.exitStatus, second.seen.window]).toEqual([0, undefined]);
    const { electron, window } = await openDesktop();
    window.state = 'minimized';
    electron.app.fire('second-instance', [], folder);
    expect(window.state).toBe('focused');
  });

  test('without a run it closes without a question', async () => {
    const { seen, window } = await openDesktop();
    window.close();
    await until(() => seen.exitStatus === 0);
    expect(seen.dialogs).toEqual([]);
  });

  test('a run keeps the machine awake, outlives a crash, and is closed before quitting', async () => {
    const { electron, seen, service, home, window, contents, connect } = await openDesktop();
    expect((await connect()('live.start', LONG_RUN)).fault).toBeUndefined();
    expect([...seen.blockers.values()]).toEqual(['prevent-app-suspension']);
    contents.fire('render-process-gone', { reason: 'oom', exitCode: 1 });
    await until(() => seen.loads === 2);

    const answer = deferred();
    seen.answers.push(answer.promise);
    window.close();
    electron.app.quit();
    answer.resolve({ response: seen.dialogs[0].cancelId });
    await settled();
    expect([seen.dialogs.length, window.destroyed, service.live.state]).toEqual([1, false, 'running']);

    seen.answers.push({ response: seen.dialogs[0].buttons.indexOf('Stop and quit') });
    electron.app.quit();
    await until(() => seen.exitStatus === 0);
    expect(onlyManifest(home).state).toBe('stopped');
    expect(seen.blockers.size).toBe(0);
  });

  test('a run that cannot start lets the machine sleep again', async () => {
    const { seen, connect } = await openDesktop();
    const draft = { ...LONG_RUN.scenario.draft, radio: { bandwidthHz: 1e6 } };
    expect((await connect()('live.start', { scenario: { ...LONG_RUN.scenario, draft } })).fault.kind).toBe(
      'input',
    );
    expect(seen.blockers.size).toBe(0);
  });

  test('unsaved changes are asked about before a reload and before closing', async () => {
    const { seen, window, contents } = await openDesktop();
    seen.hasUnsavedChanges = true;
    seen.answers.push({ response: 0 }, { response: 1 }, { response: 1 });
    window.close();
    await settled();
    contents.reload();
    await until(() => seen.loads === 2);
    expect(window.destroyed).toBe(false);
    window.close();
    await until(() => seen.exitStatus === 0);
    expect(seen.dialogs).toHaveLength(3);
  });

  test('a page that keeps crashing is not reloaded for ever', async () => {
    const { seen, contents } = await openDesktop();
    seen.answers.push({ response: 1 });
    for (const loads of [2, 3, 4, 4]) {
      contents.fire('render-process-gone', { reason: 'crashed', exitCode: 1 });
      await until(() => seen.loads === loads);
    }
    await until(() => seen.exitStatus === 0);
    expect(seen.dialogs[0].message).toMatch(/keeps crashing/);
  });
});
