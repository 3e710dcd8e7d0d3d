// Loaded into each thread of the built product. It obeys the files that a test puts in a folder.
import { createHook } from 'node:async_hooks';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isMainThread } from 'node:worker_threads';

const { SABOTEUR_ORDERS: orders, SABOTEUR_SNAPSHOTS: watched } = process.env;
const read = (name) => (existsSync(join(orders, name)) ? readFileSync(join(orders, name), 'utf8') : '');

const ACTS = {
  throw: () => null.sabotage,
  exit: () => process.exit(),
  stall: (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(ms)),
};

/** An order is for the thread whose entry has its name, and is carried out once. */
function obey() {
  const thread = basename(process.argv[1] ?? '', '.js');
  const [act, value] = (thread && read(thread)).split(' ');
  if (!act) return;
  rmSync(join(orders, thread), { force: true });
  ACTS[act](value);
}
setInterval(obey, 25).unref();
obey();

/** Copies a folder before each step that the main thread takes on any file, as a kill would leave it then. */
function takeSnapshots() {
  let count = 0;
  const init = (_, type) => {
    if (!type.startsWith('FSREQ') || !existsSync(watched)) return;
    const filter = (path) => !path.endsWith('.tmp');
    cpSync(watched, join(orders, `snapshot-${count++}`), { recursive: true, filter });
  };
  createHook({ init }).enable();
}
if (watched && isMainThread) takeSnapshots();
