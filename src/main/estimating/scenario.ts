// The LTE downlink on a scenario's channel.
import type { Figure, StudyCurve, StudyPlot } from '../../api/estimate.ts';
import { Channel } from '../../core/channel.ts';
import type { Support } from '../../core/estimation/lattice.ts';
import { EmulatedLink } from '../../core/lte/emulated-link.ts';
import { Ofdm } from '../../core/lte/ofdm.ts';
import type { Hypotheses } from '../../core/lte/pilot-estimates.ts';
import { SUBFRAME_S } from '../../core/lte/resource-grid.ts';
import { delayNsOf, dopplerHzOf, supportOf, trueSupport } from '../../core/lte/support.ts';
import { Random } from '../../core/math/random.ts';
import { timingOf } from '../../core/scenario/span.ts';
import {
  aliasingWarnings,
  hypothesesWithin,
  lossCell,
  lossPlot,
  RECEIVER_KEYS,
  ReceiverComparison,
} from './receivers.ts';
import type { ScenarioSetup } from './scenario-setup.ts';
import { type Findings, MSE_AXIS, RECEIVERS, type Simulation, type Study } from './study.ts';
import type { Tally } from './tally.ts';

type Options = ScenarioSetup['options'];

const GROUP = 'scenario';
const ESTIMATING = RECEIVER_KEYS.filter((receiver) => receiver !== 'perfect');
/** The receiver that knows the support gets it rounded up to these steps, so that its sequences can be reused. */
const KNOWN_STEP = supportOf(10, 50);
/** The DPS sequences end at half a cycle. */
const WIDEST = supportOf(6000, 30_000);

const hypothesesOf = (options: Options): Hypotheses =>
  hypothesesWithin(supportOf(options.maxDopplerHz, options.maxDelayNs), options);

const roundedUp = (support: Support, side: 'doppler' | 'maxDelay'): number =>
  Math.min(WIDEST[side], KNOWN_STEP[side] * Math.ceil(support[side] / KNOWN_STEP[side]));

/** Since the scenario's start. */
const startSOf = ({ scenario, options }: ScenarioSetup, frame: number): number =>
  (frame * (timingOf(scenario).durationS - options.subframes * SUBFRAME_S)) / (options.frames - 1);

function prepare(setup: ScenarioSetup): Simulation {
  const { options, scenario } = setup;
  const comparison = new ReceiverComparison(options, hypothesesOf(options));
  const ofdm = new Ofdm(comparison.grid);
  const emulator = new Channel(scenario, setup.link);
  const link = new EmulatedLink(comparison.grid, ofdm, emulator);
  return (frame, tally) => {
    const startSample = Math.round(startSOf(setup, frame) * ofdm.sampleRateHz);
    const truth = trueSupport(link.pathsAt(startSample));
    const support = {
      doppler: roundedUp(truth, 'doppler'),
      minDelay: 0,
      maxDelay: roundedUp(truth, 'maxDelay'),
    };
    link.send(comparison.transmitter.transmit(new Random(scenario.seed, 'LTE payload', frame)), startSample);
    const arrival = { received: link.received, channel: link.channel, support };
    const { chosen, errors } = comparison.receive(
      arrival,
      new Random(scenario.seed, 'LTE noise', frame),
      tally,
      GROUP,
    );
    for (const [name, { doppler, maxDelay }] of Object.entries({ chosen, truth })) {
      tally.add(`${name} doppler ${frame}`, dopplerHzOf(doppler));
      tally.add(`${name} delay ${frame}`, delayNsOf(maxDelay));
    }
    for (const receiver of ESTIMATING) {
      for (const key of [receiver, `${receiver} ${frame}`]) tally.add(key, errors[receiver] ?? NaN);
    }
    tally.addPair('largest', errors.largest ?? NaN, 'adaptive', errors.adaptive ?? NaN);
    tally.add('dropped', emulator.projector.droppedPowerShare);
  };
}

function outsideWarnings({ options }: ScenarioSetup, tally: Tally): string[] {
  const frames = [...Array(options.frames).keys()];
  const sides = [
    { side: 'doppler', what: 'Doppler', limit: options.maxDopplerHz, unit: 'Hz' },
    { side: 'delay', what: 'delay', limit: options.maxDelayNs, unit: 'ns' },
  ];
  const warnings = sides.flatMap(({ side, what, limit, unit }) => {
    const beyond = frames.filter((frame) => Math.round(tally.mean(`truth ${side} ${frame}`)) > limit).length;
    if (beyond === 0) return [];
    return [
      `in ${beyond} of ${frames.length} frames the true ${what} support exceeds the largest hypothesis, ${limit} ${unit}`,
    ];
  });
  const droppedPercent = 100 * tally.mean('dropped');
  if (droppedPercent < 0.1) return warnings;
  return [
    ...warnings,
    `${droppedPercent.toFixed(1)} % of the channel's power lies outside the emulator's windows and was dropped`,
  ];
}

function summarise(setup: ScenarioSetup, tally: Tally): Findings {
  const { options, scenario } = setup;
  const x = { label: 'Time', unit: 's' };
  const overTime = (valueAt: (frame: number) => number | null): StudyCurve['points'] =>
    Array.from({ length: options.frames }, (_, frame) => ({
      x: timingOf(scenario).startS + startSOf(setup, frame),
      value: valueAt(frame),
    }));
  const supportPlot = (side: string, label: string, unit: string): StudyPlot => ({
    ...{ id: `${side}Support`, title: `${label} over time`, x, y: { label, unit } },
    curves: [
      { name: 'Chosen', style: 'points', points: overTime((frame) => tally.mean(`chosen ${side} ${frame}`)) },
      { name: 'True', style: 'reference', points: overTime((frame) => tally.mean(`truth ${side} ${frame}`)) },
    ],
  });
  const figures: Figure[] = [
    ...RECEIVER_KEYS.map((receiver) => ({
      ...{ key: `${receiver}Per`, label: `PER, ${RECEIVERS[receiver].toLowerCase()}`, unit: '' },
      ...tally.rate(lossCell(GROUP, receiver, options.iterations)),
    })),
    ...ESTIMATING.map((receiver) => ({
      ...{
        key: `${receiver}MseDb`,
        label: `MSE from the pilots alone, ${RECEIVERS[receiver].toLowerCase()}`,
        unit: 'dB',
      },
      ...tally.levelDb(receiver),
    })),
    {
      key: 'gainDb',
      label: 'Gain over the largest subspace',
      unit: 'dB',
      ...tally.gainDb('largest', 'adaptive'),
    },
  ];
  const plots = [
    supportPlot('doppler', 'Doppler support', 'Hz'),
    supportPlot('delay', 'Delay support', 'ns'),
    {
      ...{ id: 'mse', title: 'MSE from the pilots alone, over time', x, y: MSE_AXIS },
      curves: ESTIMATING.map((receiver) => ({
        name: RECEIVERS[receiver],
        points: overTime((frame) => tally.levelDb(`${receiver} ${frame}`).value),
      })),
    },
    lossPlot('per', 'PER over the whole scenario', tally, GROUP, options.iterations),
  ];
  return {
    figures,
    plots,
    warnings: [
      ...setup.warnings,
      ...aliasingWarnings(hypothesesOf(options)),
      ...outsideWarnings(setup, tally),
    ],
  };
}

export const scenarioStudy: Study<ScenarioSetup> = {
  batchFrames: 5,
  frames: ({ options }) => options.frames,
  prepare,
  summarise,
};
