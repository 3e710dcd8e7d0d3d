// The peers here are written in Python from docs/stream-protocol.md, and share no code with ours.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { rebuildTaps } from '../../src/core/signal/reference-convolver.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { spawnRadio } from '../support/cli.ts';
import { python, testWith } from '../support/outside.ts';
import { openSender, stream } from './support.ts';

const numpy = python('numpy');

function startPeer(script, ...args) {
  const interpreter = numpy.run('print(json.dumps(sys.executable))');
  const peer = promisify(execFile)(interpreter, [join(import.meta.dirname, script), ...args.map(String)]);
  onTestFinished(() => void peer.child.kill());
  return peer;
}

for (const bits of [16, 32]) {
  testWith(numpy)(`our radio gives a foreign sender the page's formula, with ${bits} bits`, async () => {
    const { port } = await spawnRadio();
    const { nmseDb, faults } = JSON.parse((await startPeer('peer_sender.py', port, bits)).stdout);
    expect(nmseDb).toBeLessThan(-100);
    expect(faults).toEqual([0, 0, 0, 0, 0]);
  });

  testWith(numpy)(`a foreign radio rebuilds our channel's taps, with ${bits} bits`, async () => {
    const peer = startPeer('peer_radio.py');
    const port = Number((await once(peer.child.stdout, 'data'))[0]);
    const channel = new Channel((await loadScenario('crossing')).scenario);
    const design = { ...channel.design, coefficientBits: bits };
    const frameOf = (region) => Object.assign(channel.compute(2000 * region), { region });
    const { sender, close } = await openSender(port, { design }, channel.basis.functions);
    expect(sender.bufferRegions).toBe(8);
    await stream(sender, 30, frameOf);
    await close();

    const heard = JSON.parse((await peer).stdout.split('\n')[1]);
    expect(heard).toMatchObject({ sampleRateHz: 20e6, regionSamples: 5120, regions: { length: 30 } });
    expect(heard.longest).toBeLessThanOrEqual(1440);
    const taps = new Float64Array(2 * design.taps);
    for (const [region, { commonDelaySamples, re, im }] of heard.regions.entries()) {
      const frame = frameOf(region);
      expect(commonDelaySamples).toBe(frame.commonDelaySamples);
      for (const [k, m] of [0, 2560, 5119].entries()) {
        rebuildTaps(frame, channel.basis.functions, m, taps);
        const error = Math.hypot(...taps.map((tap, i) => tap - (i % 2 ? im : re)[k][i >> 1]));
        expect(20 * Math.log10(error / Math.hypot(...taps))).toBeLessThan(bits === 16 ? -70 : -140);
      }
    }
  });
}
