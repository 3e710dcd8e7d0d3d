import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readRecord } from '../engine/support.ts';
import { mean, range, toDb } from '../propagation/support.ts';
import { cliJson } from '../support/cli.ts';
import { data, dataPath, scratchFolder, testWith, tool } from '../support/outside.ts';

const folder = scratchFolder();
const scene = (ending) => dataPath('scenes', `neukolln${ending}`);
/** From behind the houses into sight. */
const DURATION_S = 12;

/** SUMO listens on every interface, so it and its client get a network of their own. */
const flags = ['-n', '-rn'].find(
  (flag) => spawnSync('unshare', [flag, 'ip', 'link', 'set', 'lo', 'up']).status === 0,
);
const WITH_SUMO = `ip link set lo up
  timeout 600 sumo -X never --xml-validation.net never -n "$1" -r "$2" --step-length 0.1 --remote-port 8813 >/dev/null 2>&1 &
  shift 2; exec "$@"`;

testWith(data('scenes'), tool('sumo'), { name: 'network namespaces', present: flags !== undefined })(
  'SUMO drives a paced run whose gain is within 2 dB of that from its recorded trace',
  async () => {
    const scenario = join(folder, 'street.yaml');
    await cliJson([
      'import',
      '--map',
      scene('.osm'),
      '--traffic',
      scene('-xy.fcd.xml'),
      '--tx',
      'tx',
      '--rx',
      'rx',
      '--out',
      scenario,
    ]);
    const run = async (name, args, options) =>
      readRecord(
        (
          await cliJson(
            ['run', scenario, '--duration', DURATION_S, '--out', join(folder, name), ...args],
            options,
          )
        ).runDir,
      );
    const prefix = ['unshare', flags, 'sh', '-c', WITH_SUMO, 'sh', scene('.net.xml'), scene('.rou.xml')];
    const live = await run('live', ['--feed', 'sumo://127.0.0.1:8813'], { prefix });
    const traced = await run('traced', ['--fast']);

    expect([live.manifest.startS, live.manifest.clock]).toEqual([12, 'lockstep']);
    const gainDb = ({ rows }, s) =>
      toDb(
        mean(
          rows
            .filter(({ elapsedS }) => Math.floor(elapsedS) === s)
            .map(({ channelGainDb }) => 10 ** (channelGainDb / 10)),
        ),
      );
    const errorsDb = range(0, DURATION_S).map((s) => Math.abs(gainDb(live, s) - gainDb(traced, s)));
    expect(Math.max(...errorsDb)).toBeLessThan(2);
    expect(gainDb(live, 10) - gainDb(live, 0)).toBeGreaterThan(30);
  },
);
