import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { packagePath } from '../../src/main/files/package-root.ts';

const require = createRequire(import.meta.url);
const executablePath = process.env.FADEBENCH_CHROMIUM ?? '/usr/bin/chromium';
const CHROMIUM_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

/** A need for `testWith`. */
export const chromium = { name: 'Chromium', present: existsSync(executablePath), path: executablePath };

const unclosed = new Set();
let browser;

/** Ends the browser and every bench. Under Vitest this happens by itself after each file. */
export async function closeAll() {
  await Promise.all([...unclosed].map((part) => part.close()));
  await (await browser)?.close();
  browser = undefined;
}
if (process.env.VITEST) (await import('vitest')).afterAll(closeAll);

/** Starts `fadebench serve` on a free port: `{ url, home, stop, close }`. `close` also removes a scratch home. */
export async function serveBench({ home: given, env } = {}) {
  const home = given ?? mkdtempSync(join(tmpdir(), 'fadebench-home-'));
  const args = [packagePath('bin', 'fadebench.js'), 'serve', '--port', '0', '--home', home, '--json'];
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env } });
  const kill = () => child.kill();
  process.once('exit', kill);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close').finally(() => process.off('exit', kill));
  const server = {
    home,
    async stop() {
      kill();
      await ended;
    },
    async close() {
      unclosed.delete(server);
      await server.stop();
      if (!given) rmSync(home, { recursive: true, force: true });
    },
  };
  unclosed.add(server);
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), ended.then(() => [])]);
  if (!line) throw new Error(`the bench did not start: ${stderr}`);
  return Object.assign(server, { url: JSON.parse(line).url });
}

/** A page with cookies of its own, in the one browser of this test file. */
export async function newPage({ width = 1280, height = 720, theme = 'light' } = {}) {
  browser ??= require('playwright-core').chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
  const page = await (await browser).newPage({ viewport: { width, height }, colorScheme: theme });
  page.setDefaultTimeout(60_000);
  return page;
}

async function seriousFindings(page) {
  // Evaluated, because the page's policy forbids a script tag.
  await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
}

/** The built app in Chromium, against the real engine. `theme` is the system's: 'light' or 'dark'. */
export async function openBench({ home, env, ...view } = {}) {
  const [first, page] = await Promise.all([serveBench({ home, env }), newPage(view)]);
  let server = first;
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  const bench = {
    page,
    errors,
    home: first.home,
    url: first.url,
    axe: () => seriousFindings(page),
    /** A new process with the same home, and the same page at its new address. */
    async restart() {
      await page.goto('about:blank');
      await server.stop();
      server = await serveBench({ home: first.home, env });
      await page.goto((bench.url = server.url));
    },
    async close() {
      await page.close();
      await server.close();
      await first.close();
    },
  };
  await page.goto(bench.url);
  return bench;
}
