import { NO_CORRECTIONS } from '../../src/core/calibration/corrections.ts';
import { asRegisters } from '../../src/core/front-end/front-end.ts';
import { impairmentsOf, NOMINAL_GAINS, residualsDbc } from '../../src/core/front-end/impairments.ts';
import { Rig } from '../../src/main/calibrating/rig.ts';
import { ReceiverMeter } from '../../src/main/meters/receiver-meter.ts';

export const pointAt = (loHz, gains = NOMINAL_GAINS) => ({ txLoHz: loHz, rxLoHz: loHz, ...gains });

/** What corrections leave of a virtual radio's injected impairments, at a run's tuning. */
export const truthOf = (seed, corrections, point = pointAt(5.9e9)) =>
  residualsDbc(impairmentsOf(seed, point), asRegisters(corrections));

export const worstOf = (levels) => Math.max(...Object.values(levels));

export async function startRig(target, meter = new ReceiverMeter(target), settings = {}) {
  const rig = await Rig.tune(target, meter, {
    loHz: 5.9e9,
    mode: 'tone',
    route: 'internal',
    ...NOMINAL_GAINS,
    ...settings,
  });
  await rig.start(NO_CORRECTIONS);
  return rig;
}
