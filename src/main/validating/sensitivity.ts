import {
  AXES,
  type Crossing,
  type Sensitivity,
  SENSITIVITY_PER,
  type SensitivityOptions,
  type SensitivityPoint,
} from '../../api/sensitivity.ts';
import { wilsonInterval } from '../../core/analysis/wilson.ts';
import { Channel } from '../../core/channel.ts';
import { ModemTransmitter } from '../../core/dot11p/modem.ts';
import { BASEBAND_RATE_HZ } from '../../core/dot11p/ofdm.ts';
import { InputError } from '../../core/input-error.ts';
import { Random } from '../../core/math/random.ts';
import { dbToPower, powerToDb, THERMAL_NOISE_DBM_PER_HZ } from '../../core/math/units.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { roundTo } from '../../formats/text/number.ts';
import { planScenario } from '../engine/plan.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import { SoftwareLink } from '../modems/software-link.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import { type Programme, radioName, withCable } from './cabled-radio.ts';
import { type Subject, type Watcher, withSubject } from './selection.ts';

const MAX_LEVELS = 200;
const LISTEN_MARGIN_S = 10e-6;
/** A tapped delay line has no end, so its frames are spread widely enough to fade independently at 1 Hz. */
const TDL_SPACING_S = 1;

export interface SensitivityRequest extends SensitivityOptions {
  radio?: Endpoint;
}

function levelsOf({ against, stepDb, ...range }: SensitivityOptions, noiseDbm: number): number[] {
  const { from = AXES[against].from, to = AXES[against].to } = range;
  const count = Math.floor((to - from) / stepDb + 1e-9) + 1;
  if (count < 1) throw new InputError(`the sweep must rise, but goes from ${from} to ${to}`);
  if (count > MAX_LEVELS) throw new InputError(`the sweep has ${count} levels; the limit is ${MAX_LEVELS}`);
  return Array.from(
    { length: count },
    (_, i) => roundTo(from + i * stepDb, 6) + (against === 'snr' ? noiseDbm : 0),
  );
}

/** The last fall through 10 %, along a straight line in log PER. No loss counts as half a frame. */
export function crossingOf(levels: number[], pers: number[], frames: number): number | null {
  const last = pers.findLastIndex((per) => per > SENSITIVITY_PER);
  if (last < 0 || last === pers.length - 1) return null;
  const [above, below] = [pers[last], Math.max(pers[last + 1], 0.5 / frames)];
  return (
    levels[last] +
    ((levels[last + 1] - levels[last]) * Math.log(above / SENSITIVITY_PER)) / Math.log(above / below)
  );
}

/**
 * Each frame has a slot of regions in the stream, which plays a piece of the scenario. The pieces are spread
 * over its time and are the same at every level. Each is scaled so that its paths' power gives that level.
 */
function programmeOf(
  subject: Subject,
  channel: Channel,
  slotRegions: number,
  frames: number,
  levelsDbm: number[],
): Programme {
  const { scenario, linkIndex, durationS } = subject;
  const { design, basis } = channel;
  const link = scenario.links[linkIndex];
  const spanS = link.channel.model === 'tdl' ? frames * TDL_SPACING_S : durationS;
  const room = Math.max(0, (spanS * design.sampleRateHz) / design.regionSamples - slotRegions);
  const random = new Random(scenario.seed, 'sensitivity', linkIndex);
  const firstRegions = Array.from({ length: frames }, (_, i) =>
    Math.floor((room * (i + random.uniform())) / frames),
  );
  let meanGain = 0;
  return {
    ...{ design, basis, regions: frames * levelsDbm.length * slotRegions, exchangeRegions: slotRegions },
    frameOf(region) {
      const slot = Math.floor(region / slotRegions);
      const frame = channel.compute(
        firstRegions[Math.floor(slot / levelsDbm.length)] + (region % slotRegions),
      );
      if (region % slotRegions === 0) meanGain = channel.facts.meanGain;
      const wanted = dbToPower(levelsDbm[slot % levelsDbm.length] - link.modem.txPowerDbm);
      const scale = meanGain > 0 ? Math.sqrt(wanted / meanGain) : 0;
      for (let i = 0; i < frame.coefficients.length; i++) frame.coefficients[i] *= scale;
      return frame;
    },
  };
}

function rangeWarnings(points: SensitivityPoint[]): string[] {
  const { per } = points[points.length - 1];
  if (per > SENSITIVITY_PER) {
    return [
      `${Math.round(100 * per)} % of the frames are lost at the highest level; sweep higher, or the receiver has an error floor in this channel`,
    ];
  }
  return points.some((point) => point.per > SENSITIVITY_PER)
    ? []
    : ['no level loses 10 % of the frames; sweep lower'];
}

/** The link alone, as the stream's first, with the modem that was asked for. */
function modemScenario(
  { scenario, linkIndex }: Subject,
  { rateMbps, frameBytes }: SensitivityOptions,
): Scenario {
  const link = scenario.links[linkIndex];
  const chosen = {
    rateMbps: rateMbps ?? link.modem.rateMbps,
    frameBytes: frameBytes ?? link.modem.frameBytes,
  };
  return { ...scenario, links: [{ ...link, modem: { ...link.modem, ...chosen, framesPerSecond: 1 } }] };
}

async function sweep(subject: Subject, request: SensitivityRequest, watcher: Watcher): Promise<Sensitivity> {
  const { frames, radio, against } = request;
  const plan = planScenario(modemScenario(subject, request));
  const { modem } = plan.scenario.links[0];
  const { noiseFigureDb } = plan.scenario.radio;
  const noiseDbm = THERMAL_NOISE_DBM_PER_HZ + noiseFigureDb + powerToDb(BASEBAND_RATE_HZ);
  const levelsDbm = levelsOf(request, noiseDbm);
  const channel = new Channel(subject.scenario, subject.linkIndex);
  const { sampleRateHz, regionSamples, taps, maxCommonDelaySamples } = channel.design;
  const { frameSamples } = new ModemTransmitter({ ...modem, sampleRateHz, seed: 0, link: 0 });
  const marginSamples = Math.round(LISTEN_MARGIN_S * sampleRateHz);
  const listenSamples = frameSamples + taps + maxCommonDelaySamples + 2 * marginSamples;
  const slotRegions = Math.ceil(listenSamples / regionSamples);
  const programme = programmeOf(subject, channel, slotRegions, frames, levelsDbm);

  const losses = levelsDbm.map(() => 0);
  await withCable(radio, programme, watcher.signal, async (cable) => {
    const modems = new SoftwareLink(plan.scenario, 0, sampleRateHz, cable);
    for (let slot = 0; slot < frames * levelsDbm.length; slot++) {
      const listenStart = slot * slotRegions * regionSamples;
      const heard = await modems.send(slot, {
        startSample: listenStart + marginSamples,
        listenStart,
        listenSamples,
      });
      if (!heard) losses[slot % levelsDbm.length]++;
      watcher.onProgress?.((slot + 1) / frames / levelsDbm.length);
    }
  });

  const points = losses.map((lost, i): SensitivityPoint => {
    const [perLow, perHigh] = wilsonInterval(lost, frames);
    return {
      levelDbm: levelsDbm[i],
      snrDb: levelsDbm[i] - noiseDbm,
      lost,
      per: lost / frames,
      perLow,
      perHigh,
    };
  });
  const crossing = (axis: 'levelDbm' | 'snrDb'): Crossing => {
    const [value, low, high] = (['per', 'perLow', 'perHigh'] as const).map((key) =>
      crossingOf(
        points.map((point) => point[axis]),
        points.map((point) => point[key]),
        frames,
      ),
    );
    return { value, low, high };
  };
  return {
    ...subject.about,
    ...{ radio: radioName(radio), simulated: true, against, noiseFigureDb, frames, points },
    ...{ rateMbps: modem.rateMbps, frameBytes: modem.frameBytes, receiver: modem.receiver },
    sensitivityDbm: crossing('levelDbm'),
    sensitivitySnrDb: crossing('snrDb'),
    warnings: [...subject.warnings, ...plan.warnings, ...rangeWarnings(points)],
  };
}

/** The packet error rate of the software modems against the mean input level, through a radio. */
export const measureSensitivity = (
  loaded: LoadedScenario,
  request: SensitivityRequest,
  watcher: Watcher = {},
): Promise<Sensitivity> => withSubject(loaded, request, (subject) => sweep(subject, request, watcher));
