// In the air thread: reads every frame out of the radio's buffer, where it is put together from the datagrams.
import { timeBasisOf } from '../../core/channel.ts';
import { quantiseBasis } from '../../formats/stream/fixed-point.ts';
import type { SignalContext, SignalPath } from '../radios/signal-path.ts';
import type { VirtualRadio } from '../radios/virtual/virtual-radio.ts';
import type { ClosedForm } from './closed-form.ts';
import { type PhaseErrors, PhaseMeter } from './phase-meter.ts';

/** For each link. */
export type ProbeSetup = (ClosedForm | undefined)[];

export interface ProbedLink {
  /** Whole frames that the radio has had, counted one by one. */
  regions: number;
  phase: PhaseErrors | null;
}

/** A channel of many paths is compared less often, so that a region costs about this many at most. */
const PATHS_PER_REGION = 8;

/** The same path, whose last report tells what the probe has found. */
export function withProbe(
  path: SignalPath,
  radio: VirtualRadio,
  forms: ProbeSetup,
  { plan, session }: SignalContext,
): SignalPath {
  const probes = plan.designs.map((design, link) => {
    const form = forms[link];
    const meter = form && new PhaseMeter(form, design, quantiseBasis(timeBasisOf(design).functions));
    const every = form?.model === 'paths' ? Math.ceil(form.paths.length / PATHS_PER_REGION) : 1;
    return { address: { link, session }, meter, every, nextRegion: 0, regions: 0 };
  });
  // The radio tells of progress in the turn in which it grants more room, so no frame is overwritten before.
  radio.on('progress', () => {
    for (const probe of probes) {
      const buffer = radio.linkOf(probe.address)?.playout.buffer;
      for (; buffer && probe.nextRegion < buffer.nextRegion; probe.nextRegion++) {
        const region = probe.nextRegion;
        if (!buffer.isWhole(region)) continue;
        if (probe.regions++ % probe.every === 0)
          probe.meter?.add(buffer.frameOf(region), region / plan.regions);
      }
    }
  });
  return {
    ...path,
    annotate(report) {
      if (report.totals)
        report.probed = probes.map(({ regions, meter }) => ({ regions, phase: meter?.errors ?? null }));
    },
  };
}
