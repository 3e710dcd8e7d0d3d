// What each page takes for granted, and what it promises beyond its commands' own output.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { USUAL_BUILD } from '../../src/core/fpga/sizes.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { makeTarget } from '../../src/main/fpga/build.ts';
import { verilator } from '../fpga/support.ts';
import { dot11, its6, plugIn } from '../modems/support.ts';
import { data, dataPath, python, tool } from '../support/outside.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';
import {
  calFile,
  CAPTURE_HEADER,
  capturedFrame,
  cityFile,
  driveCapture,
  driveTrack,
  FRAMES_PER_S,
  RAYS,
} from './files.ts';
import { blocksOf } from './pages.ts';

const gnuradio = python('gnuradio.zeromq');

/** Its `start` script alone: the one before it installs and builds, as `npm test` has just done. */
function projectFolder({ write, link }) {
  const { scripts } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  write('package.json', JSON.stringify({ scripts: { start: scripts.start } }));
  link('bin', packagePath('bin'));
}

async function usrp(terminal) {
  const { isolatedEnv } = await loopbackDevice(terminal.path('.'));
  terminal.env.UHD_MODULE_PATH = isolatedEnv.UHD_MODULE_PATH;
}

/** Runs a page's JavaScript block beside the installed package, and gives what it prints. */
async function runScript(terminal, page, argument = '') {
  terminal.link('node_modules/fadebench', packagePath());
  for (const name of ['ws', 'yaml']) terminal.link(`node_modules/${name}`, packagePath('node_modules', name));
  terminal.write('run.mjs', blocksOf(page, 'js')[0]);
  const { status, stdout, stderr } = await terminal.start(`node run.mjs '${argument}'`).ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Calls `send` with each frame's number when it is due, until the test ends. */
function keepSending(send) {
  const startMs = performance.now();
  let seq = 0;
  const timer = setInterval(() => {
    while (seq < (FRAMES_PER_S * (performance.now() - startMs)) / 1000) send(seq++);
  }, 20);
  onTestFinished(() => clearInterval(timer));
}

function expectReplayed({ read }, replay) {
  expect(read('drive/frames.csv').split('\n').length).toBeGreaterThan(10);
  expect(read(join(replay, 'frames.csv'))).toBe(read('drive/frames.csv'));
}

/**
 * By page. `prepare` comes before its first command. `before` has the steps that a command needs, by words in it.
 * `check` comes after its last command, while those that stay still run; it gets what that one has printed.
 */
export const BENCHES = {
  'README.md': {
    needs: [data('scenes')],
    prepare(terminal) {
      projectFolder(terminal);
      terminal.link('city.osm', dataPath('scenes', 'neukolln.osm'));
      terminal.write('city.fcd.xml', cityFile('neukolln-geo.fcd.xml'));
    },
  },
  'docs/calibration.md': {
    needs: [uhd],
    async prepare(terminal) {
      await usrp(terminal);
      terminal.write('.local/share/uhd/cal/tx_dc_31ABCDE.cal', calFile('31ABCDE'));
    },
  },
  'docs/campaigns.md': {
    needs: [tool('parallel')],
    prepare({ write }, { isShortened }) {
      const [whole] = blocksOf('docs/campaigns.md', 'yaml');
      const oneSeedAtTheCorner = whole
        .replace('to: 5', 'to: 1')
        .replace('sweep:\n', 'durationS: 0.05\nsweep:\n  startS: [8]\n');
      write('campaign.yaml', isShortened ? oneSeedAtTheCorner : whole);
    },
  },
  'docs/feeds.md': {
    check: (terminal, printed) => expectReplayed(terminal, /^Record +(.*)$/m.exec(printed)[1]),
  },
  'docs/field-drives.md': {
    prepare({ write }) {
      write('drive.gpx', driveTrack());
      write('rx.pcap', driveCapture());
    },
  },
  'docs/first-test.md': {
    prepare: projectFolder,
    check: (terminal) => expectReplayed(terminal, 'replay'),
  },
  'docs/fpga.md': {
    needs: [uhd, ...verilator],
    before: {
      async 'convolve=fpga'({ env }) {
        env.FADEBENCH_UHD_BRIDGE = join(await makeTarget('mock-bridge', USUAL_BUILD), 'mock-bridge');
      },
      // Compiled beforehand, so that the wait for the radio's address is short.
      '--fpga rtl': () => makeTarget('simulator', USUAL_BUILD),
    },
  },
  'docs/hardware.md': {
    needs: [uhd, gnuradio],
    async prepare(terminal) {
      await usrp(terminal);
      terminal.link('hardware', packagePath('hardware'));
    },
    before: {
      'zmq:'(terminal) {
        terminal.write('sent.cf32', new Float32Array(2 ** 14).fill(0.1));
        const flowgraph = `'${gnuradio.interpreter}' '${packagePath('test/radios/flowgraph.py')}'`;
        const ports = 'tcp://127.0.0.1:2000 tcp://127.0.0.1:2001';
        terminal.start(`sleep infinity | ${flowgraph} req-rep ${ports} sent.cf32 heard.cf32 0`);
      },
    },
  },
  'docs/hosts.md': {
    async check(terminal, printed) {
      expect(await runScript(terminal, 'docs/hosts.md', printed.trim())).toMatch(/^finished /);
    },
  },
  'docs/importing.md': {
    needs: [data('scenes'), tool('sumo')],
    prepare({ link, write }) {
      link('city.osm', dataPath('scenes', 'neukolln.osm'));
      link('city.net.xml', dataPath('scenes', 'neukolln.net.xml'));
      write('city.rou.xml', cityFile('neukolln.rou.xml'));
    },
  },
  'docs/installing.md': {
    async check(terminal) {
      expect(await runScript(terminal, 'docs/installing.md')).toMatch(/delayNs .* dopplerHz[^]*│ 4 /);
    },
  },
  'docs/modems.md': {
    needs: [data('modems'), tool('python3'), tool('script')],
    prepare(terminal) {
      terminal.link('drive.pcapng', dataPath('modems', 'radiotap-two-antennas.pcapng'));
      terminal.write('drive.log', 'RX 1 at -60 dBm\nRX 2 at -61 dBm\nRX 4 at -62 dBm\n');
      terminal.install('ssh', 'exec tail -c +1 -f obu.pcap');
    },
    before: {
      async 'serial:'({ path }) {
        const modem = await plugIn(path('ttyUSB0'));
        keepSending((seq) => modem.write(its6(seq / FRAMES_PER_S, -60, dot11(seq))));
      },
      '--modem obu'({ path, write }) {
        write('obu.pcap', CAPTURE_HEADER);
        keepSending((seq) => appendFileSync(path('obu.pcap'), capturedFrame(seq, -60)));
      },
    },
    check: ({ path }) => expect(existsSync(path('obu'))).toBe(true),
  },
  'docs/standard-models.md': {
    prepare({ write }) {
      write('taps.csv', blocksOf('docs/standard-models.md', 'csv')[0]);
      write('rays.csv', RAYS);
    },
  },
};
