// The control thread's part of the bridge's FPGA mode. fpga-path.ts is the air thread's.
import { z } from 'zod';
import { FPGA_ARGUMENT } from '../../api/devices.ts';
import type { Design } from '../../core/basis/design.ts';
import { timeBasisOf } from '../../core/channel.ts';
import { misfit } from '../../core/fpga/sizes.ts';
import { toBasisWords } from '../../core/fpga/words.ts';
import { InputError } from '../../core/input-error.ts';
import { quantiseBasis } from '../../formats/stream/fixed-point.ts';
import type { Bridge } from '../radios/usrp/bridge.ts';

/** An X310's clock for its blocks. */
const CORE_CLOCK_HZ = 214.286e6;

const size = z.int().positive();
const limitsSchema = z.object({
  ...{ taps: size, dimensions: size, clocks: size },
  ...{ regionSamples: size, maxCommonDelaySamples: size },
});

export const wantsFpga = (args: string): boolean => args.split(',').includes(FPGA_ARGUMENT);

/** What the block of an open USRP was built for. */
export async function describeCore(bridge: Bridge): Promise<string> {
  const { taps, dimensions, clocks, regionSamples } = limitsSchema.parse(await bridge.ask('core'));
  const rate = `${(CORE_CLOCK_HZ / clocks / 1e6).toFixed(1)} MS/s`;
  return `up to ${taps} taps, ${dimensions} basis functions, ${regionSamples} samples a region and ${rate}`;
}

/** Uploads the basis and starts the samples. The block stays silent until frames and a clock come to `socket`. */
export async function startFpga(bridge: Bridge, socket: string, design: Design): Promise<void> {
  const limits = limitsSchema.parse(await bridge.ask('core'));
  const problem = misfit(design, limits);
  if (problem) throw new InputError(problem, { key: '--radio' });
  const mostHz = CORE_CLOCK_HZ / limits.clocks;
  if (design.sampleRateHz > mostHz) {
    const cause = `the FPGA core takes at most ${(mostHz / 1e6).toFixed(1)} MS/s; build it with fewer clocks a sample`;
    throw new InputError(cause, { key: 'radio.sampleRateHz' });
  }
  const basis = toBasisWords(quantiseBasis(timeBasisOf(design).functions))
    .map((words) => Buffer.from(words.buffer).swap32().toString('hex'))
    .join('');
  await bridge.ask('frames', { socket, taps: design.taps, dimensions: design.dimensions, basis });
}
