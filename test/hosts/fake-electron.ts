// A stand-in for Electron that refuses what electron.d.ts and Electron's documentation rule out.
import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { electronFolder } from '../../src/main/cli/electron-binary.ts';

const TYPES = readFileSync(join(electronFolder(), 'electron.d.ts'), 'utf8');
const ACCELERATOR = /^((CmdOrCtrl|Shift|Alt)\+)*([A-Z\d]|F\d\d?|Space)$/;

function declarationOf(type) {
  const start = TYPES.search(new RegExp(`^  (class|interface) ${type} `, 'm'));
  assert(start >= 0, `Electron has no ${type}`);
  return TYPES.slice(start, TYPES.indexOf('\n  }', start));
}

function checkKeys(type, options) {
  for (const key of Object.keys(options))
    assert(new RegExp(`^    ${key}\\??:`, 'm').test(declarationOf(type)), `${type} has no ${key}`);
}

class Emitter extends EventEmitter {
  constructor(type) {
    super();
    this.on('newListener', (name) =>
      assert(declarationOf(type).includes(`on(event: '${name}'`), `${type} has no event ${name}`),
    );
  }

  /** Whether a listener prevented the default before it returned. */
  fire(name, ...args) {
    const event = { defaultPrevented: false, preventDefault: () => (event.defaultPrevented = true) };
    this.emit(name, event, ...args);
    return event.defaultPrevented;
  }
}

/** Once destroyed, a native object throws from every method of its own. */
function destructible(type, methods) {
  const object = Object.assign(new Emitter(type), { destroyed: false, isDestroyed: () => object.destroyed });
  for (const [name, method] of Object.entries(methods)) {
    object[name] = (...args) => {
      assert(!object.destroyed, 'Object has been destroyed');
      return method(...args);
    };
  }
  return object;
}

function checkMenu(template) {
  for (const item of template) {
    checkKeys('MenuItemConstructorOptions', item);
    assert(item.label || item.role || item.type, 'an item needs a label, a role or a type');
    if (item.role) assert(declarationOf('MenuItemConstructorOptions').includes(`'${item.role}'`));
    if ('accelerator' in item) assert.match(item.accelerator, ACCELERATOR);
    if (item.submenu) checkMenu(item.submenu);
  }
}

function fakeWindow({ app, seen }, options) {
  checkKeys('BrowserWindowConstructorOptions', { webPreferences: 0 });
  const { webPreferences, ...frame } = options;
  checkKeys('BaseWindowConstructorOptions', frame);
  checkKeys('WebPreferences', webPreferences);
  assert(isAbsolute(webPreferences.preload) && existsSync(webPreferences.preload));

  const mayUnload = () => !seen.hasUnsavedChanges || contents.fire('will-prevent-unload');
  async function load(url) {
    contents.mainFrame = { url };
    assert((await seen.fetch(url)).ok, 'ERR_FAILED');
    seen.loads++;
    contents.fire('did-finish-load');
  }
  function destroy() {
    window.destroyed = contents.destroyed = true;
    contents.fire('destroyed');
    if (seen.isQuitting) app.quit();
    else app.fire('window-all-closed');
  }
  const contents = destructible('WebContents', {
    send: (...message) => void seen.toPage.emit(...structuredClone(message)),
    setWindowOpenHandler: (handler) => (seen.openWindow = handler),
    reload: () => mayUnload() && void load(contents.mainFrame.url),
  });
  const window = destructible('BrowserWindow', {
    loadURL: load,
    destroy,
    close: () => (!window.fire('close') && mayUnload() ? destroy() : (seen.isQuitting = false)),
    show: () => (window.state = 'shown'),
    isMinimized: () => window.state === 'minimized',
    restore: () => (window.state = 'shown'),
    focus: () => window.state === 'shown' && (window.state = 'focused'),
  });
  app.fire('web-contents-created', contents);
  return Object.assign(window, { webContents: contents, options });
}

/** `seen` holds what the host has done, and `seen.answers` what the user will say to the next dialogs. */
export function fakeElectron({ isFirst = true } = {}) {
  const seen = { toPage: new EventEmitter(), blockers: new Map(), answers: [], dialogs: [], loads: 0 };
  let isReady = false;
  let nextBlocker = 0;
  const onceReady =
    (method) =>
    (...args) => {
      assert(isReady, 'only after the app is ready');
      return method(...args);
    };
  const dialog = (type) =>
    onceReady(async (parent, options) => {
      assert(parent === seen.window && !parent.destroyed);
      checkKeys(type, options);
      for (const filter of options.filters ?? []) assert.match(filter.extensions.join(), /^([\w,]+|\*)$/);
      seen.dialogs.push(options);
      assert(seen.answers.length > 0, `nobody expected this dialog: ${options.message}`);
      return seen.answers.shift();
    });
  const app = Object.assign(new Emitter('App'), {
    setName: (name) => (seen.name = name),
    requestSingleInstanceLock: () => isFirst,
    whenReady: () => new Promise(setImmediate).then(() => void (isReady = true)),
    exit: (status) => (seen.exitStatus ??= status),
    quit() {
      seen.isQuitting = true;
      if (seen.window && !seen.window.destroyed) seen.window.close();
      else if (!app.fire('will-quit')) app.exit(0);
    },
  });
  const defaultSession = {
    setPermissionRequestHandler: (handler) => (seen.requestPermission = handler),
    setPermissionCheckHandler: (handler) => (seen.checkPermission = handler),
    setSpellCheckerEnabled: (enabled) => (seen.checksSpelling = enabled),
  };
  const electron = {
    app,
    BrowserWindow: function (options) {
      return (seen.window = onceReady(fakeWindow)({ app, seen }, options));
    },
    dialog: {
      showMessageBox: dialog('MessageBoxOptions'),
      showOpenDialog: dialog('OpenDialogOptions'),
      showSaveDialog: dialog('SaveDialogOptions'),
    },
    ipcMain: Object.assign(new EventEmitter(), {
      handlers: new Map(),
      handle(channel, handler) {
        assert(!this.handlers.has(channel), 'a second handler');
        this.handlers.set(channel, handler);
      },
    }),
    Menu: {
      buildFromTemplate(template) {
        checkMenu(template);
        return { template, popup: () => (seen.popup = template) };
      },
      setApplicationMenu: onceReady((menu) => (seen.menu = menu.template)),
    },
    nativeTheme: { themeSource: 'system' },
    powerSaveBlocker: {
      start: (type) => seen.blockers.set(nextBlocker, type) && nextBlocker++,
      stop: (id) => seen.blockers.delete(id),
    },
    protocol: {
      registerSchemesAsPrivileged(schemes) {
        assert(!isReady && !seen.schemes, 'once, and before the app is ready');
        for (const { privileges } of (seen.schemes = schemes)) checkKeys('Privileges', privileges);
      },
      handle: onceReady((scheme, handler) => {
        assert(seen.schemes.some((known) => known.scheme === scheme && known.privileges.standard));
        seen.fetch = (url) => handler(new Request(url));
      }),
    },
    session: Object.defineProperty({}, 'defaultSession', { get: onceReady(() => defaultSession) }),
    shell: { openPath: async (path) => (seen.opened = path) && '' },
  };
  return { electron, seen };
}
