import { pageFile, SECURITY_HEADERS } from '../server/page-files.ts';
import type { ElectronApi } from './electron.ts';

const SCHEME = 'fadebench';
export const PAGE_URL = `${SCHEME}://app/`;

/** Only before Electron is ready. */
export function guardApp({ app, protocol }: ElectronApi): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    // The screens differ only after the #, which is no navigation.
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Only once it is ready. */
export function guardSession({ protocol, session: { defaultSession } }: ElectronApi): void {
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // It would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_URL) ? await pageFile(new URL(url).pathname) : undefined;
    if (!file) return new Response(null, { status: 404, headers: SECURITY_HEADERS });
    return new Response(file.body, { headers: { ...SECURITY_HEADERS, 'Content-Type': file.type } });
  });
}
