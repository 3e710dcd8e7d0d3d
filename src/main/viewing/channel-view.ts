import { DELAY_BINS, DOPPLER_BINS, type Snapshot, type Spectra } from '../../api/records.ts';
import type { Point } from '../../api/scenario-ref.ts';
import { Channel } from '../../core/channel.ts';
import { clamp, powerToDb } from '../../core/math/units.ts';
import { GeometricModel } from '../../core/propagation/geometric-model.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { FeedReplay } from '../feeds/replay.ts';
import type { Instant } from './open-record.ts';

const MAX_RAYS = 12;
const MAX_SCATTERERS = 1500;
/** Keep the axes readable for a channel of one still path. */
const LEAST = { delayNs: 100, dopplerHz: 10 };

const inDb = (powers: Float64Array): (number | null)[] =>
  Array.from(powers, (power) => (power > 0 ? roundTo(powerToDb(power), 1) : null));

/** One link's channel, reduced to what a screen shows. */
export class ChannelView {
  private readonly channel: Channel;
  private readonly timing: { startS: number; durationS: number };

  constructor(
    scenario: Scenario,
    link: number,
    private readonly feed?: FeedReplay,
  ) {
    this.channel = new Channel(scenario, link, feed?.traffic);
    this.timing = timingOf(scenario);
  }

  snapshot({ timeS, bypass }: Instant): Snapshot {
    const sinceStartS = this.moveTo(timeS);
    const { model, projector } = this.channel;
    const { paths } = model;
    const geometric = model instanceof GeometricModel ? model : undefined;
    const powers = Array.from({ length: paths.count }, (_, slot) => this.powerOf(slot));
    const slots = [...powers.keys()].filter((slot) => powers[slot] > 0).sort((a, b) => powers[b] - powers[a]);
    const turnsOf = (slot: number): Point[] =>
      (geometric?.turnsOf(slot) ?? []).map(([x, y]) => [roundTo(x, 1), roundTo(y, 1)]);
    const world = geometric?.world;
    world?.traffic.moveTo(sinceStartS);
    return {
      ...{ timeS, bypass, sight: model.sight ?? null, distanceM: model.distanceM ?? null },
      activePaths: projector.activePaths,
      ends: world ? { tx: [world.tx.x, world.tx.y], rx: [world.rx.x, world.rx.y] } : null,
      vehicles: (world?.traffic.vehicles ?? [])
        .filter(({ present }) => present)
        .map(({ id, x, y, heading, lengthM, widthM }) => ({
          id,
          x,
          y,
          headingRad: heading,
          lengthM,
          widthM,
        })),
      scatterers: slots.slice(0, MAX_SCATTERERS).flatMap((slot) => turnsOf(slot)[0] ?? []),
      rays: slots.slice(0, MAX_RAYS).map((slot) => ({
        gainDb: powerToDb(powers[slot]),
        turns: turnsOf(slot),
        delayNs: paths.excessDelaysNs[slot],
        dopplerHz: paths.dopplersHz[slot],
      })),
    };
  }

  spectra(instants: Instant[]): Spectra {
    const { design, model } = this.channel;
    const maxDelayNs = Math.max(design.maxDelayNs, LEAST.delayNs);
    const maxDopplerHz = Math.max(design.maxDopplerHz, LEAST.dopplerHz);
    const rows = instants.map(({ timeS, bypass }) => {
      this.moveTo(timeS);
      const [delay, doppler] = [new Float64Array(DELAY_BINS), new Float64Array(DOPPLER_BINS)];
      const add = (power: number, delayNs: number, dopplerHz: number): void => {
        const [across, off] = [delayNs / maxDelayNs, dopplerHz / maxDopplerHz];
        if (across > 1.00001 || Math.abs(off) > 1.00001) return;
        delay[clamp(Math.floor(across * DELAY_BINS), 0, DELAY_BINS - 1)] += power;
        doppler[clamp(Math.floor(((off + 1) / 2) * DOPPLER_BINS), 0, DOPPLER_BINS - 1)] += power;
      };
      const { count, excessDelaysNs, dopplersHz } = model.paths;
      if (bypass) add(this.channel.facts.meanGain, 0, 0);
      else
        for (let slot = 0; slot < count; slot++)
          add(this.powerOf(slot), excessDelaysNs[slot], dopplersHz[slot]);
      return { delayDb: inDb(delay), dopplerDb: inDb(doppler) };
    });
    return { maxDelayNs, maxDopplerHz, rows };
  }

  private powerOf(slot: number): number {
    const { gains } = this.channel.model.paths;
    return gains[2 * slot] ** 2 + gains[2 * slot + 1] ** 2;
  }

  /** Returns the time since the scenario's start at which the paths now are. */
  private moveTo(timeS: number): number {
    const { regionSamples, sampleRateHz } = this.channel.design;
    const { startS, durationS } = this.timing;
    const regions = (seconds: number): number => (seconds * sampleRateHz) / regionSamples;
    const region = Math.max(0, Math.floor(Math.min(regions(timeS - startS), regions(durationS) - 1)));
    this.feed?.moveTo(region * (regionSamples / sampleRateHz));
    this.channel.compute(region);
    return this.channel.middleS(region);
  }
}
