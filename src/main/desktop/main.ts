import * as electron from 'electron';
import { WINDOW_OPEN } from '../../api/ipc.ts';
import { homeFolder } from '../files/home.ts';
import { stopSignals } from '../system/signals.ts';
import { startDesktop } from './host.ts';

// The terminal may close before the window does.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

// Not awaited: Electron becomes ready only once this module has finished loading.
startDesktop(electron, homeFolder()).then(
  (desktop) => {
    if (!desktop) return;
    for (const signal of stopSignals()) process.on(signal, desktop.quit);
    console.log(WINDOW_OPEN);
  },
  (error: unknown) => {
    console.error(String(error));
    electron.app.exit(1);
  },
);
