// What a link's response must be, found without the channel's models. Whatever grows with time is a BigInt, so the
// phase is as exact after a day as after a second.
import { channelOf } from '../../core/channel.ts';
import { dbToAmplitude, SPEED_OF_LIGHT_MPS, TWO_PI } from '../../core/math/units.ts';
import type { AntennaSettings, PathsChannel } from '../../core/scenario/link-schema.ts';
import { Antenna } from '../../core/scene/antenna.ts';
import { Traffic } from '../../core/scene/traffic.ts';
import type { ResolvedScenario } from '../engine/plan.ts';

/** At a constant velocity between two points [timeS, x, y, z], or still at one. */
type Course = number[][];

export type ClosedForm =
  Pick<PathsChannel, 'model' | 'drift' | 'paths'> | { model: 'line'; startS: number; tx: Course; rx: Course };

/** The response at a sample and an offset from the carrier, as I and Q, scaled to a mean power of 1. */
export type Response = (sample: bigint, offsetHz: number) => [number, number];

/** Fixed point, with so many bits after the point. */
const BITS = 64n;
const ONE = 1n << BITS;
const fixed = (value: number): bigint => BigInt(Math.round(value * 2 ** 64));
const toNumber = (value: bigint): number => Number(value) / 2 ** 64;
const fractionOf = (value: bigint): number => toNumber(BigInt.asUintN(64, value));

/** One step of Newton's method doubles the 53 bits of the guess. */
function rootOf(square: bigint): bigint {
  const guess = BigInt(Math.ceil(Math.sqrt(Number(square))));
  return guess === 0n ? 0n : (guess + square / guess) >> 1n;
}

function courseOf(antenna: AntennaSettings, { scene, startS }: ResolvedScenario): Course | undefined {
  const { z } = new Antenna(antenna, new Traffic(scene.vehicles, startS));
  const vehicle = scene.vehicles.find(({ id }) => id === antenna.vehicle);
  if (antenna.forwardM !== 0 || antenna.leftM !== 0 || (vehicle?.waypoints.length ?? 0) > 2) return undefined;
  return (
    vehicle?.waypoints.map(([timeS, x, y]) => [timeS, x, y, z]) ?? [[0, ...(antenna.position ?? [0, 0]), z]]
  );
}

/** Listed paths have one, and so has the direct line between straight drives through an empty scene. */
export function closedFormOf(scenario: ResolvedScenario, link: number): ClosedForm | undefined {
  const channel = channelOf(scenario, link);
  if (channel.model === 'paths') return channel;
  const { tx: from, rx: to } = scenario.links[link];
  if (channel.model !== 'geometric' || !from || !to) return undefined;
  const { buildings, vegetation, trees, poles, roads, vehicles } = scenario.scene;
  const others = vehicles.filter(({ id }) => id !== from.vehicle && id !== to.vehicle);
  if ([buildings, vegetation, trees, poles, roads, others].some(({ length }) => length > 0)) return undefined;
  const [tx, rx] = [courseOf(from, scenario), courseOf(to, scenario)];
  return tx && rx && { model: 'line', startS: scenario.startS, tx, rx };
}

/** A coordinate against the time since `startS`. */
function coordinateOf([first, last = first]: Course, axis: number, startS: number): (time: bigint) => bigint {
  const [origin, since] = [fixed(first[axis]), fixed(first[0]) - fixed(startS)];
  const [way, span] = [fixed(last[axis]) - origin, fixed(last[0]) - fixed(first[0])];
  return way === 0n ? () => origin : (time) => origin + (way * (time - since)) / span;
}

/**
 * Listed paths:  Σ gain·exp(j(phase + 2π(ν·t − f·τ(t)))),  τ(t) = delay − (drift ? ν / carrier·t : 0).
 * The direct line:  exp(−j2π(carrier + f)·length(t) / c).
 */
export function responseOf(form: ClosedForm, radio: { carrierHz: number; sampleRateHz: number }): Response {
  const rate = fixed(radio.sampleRateHz);
  const timeOf = (sample: bigint): bigint => (sample << (2n * BITS)) / rate;
  if (form.model === 'line') {
    const axes = [1, 2, 3].map((axis) =>
      [form.tx, form.rx].map((end) => coordinateOf(end, axis, form.startS)),
    );
    const light = BigInt(SPEED_OF_LIGHT_MPS) * ONE;
    return (sample, offsetHz) => {
      const time = timeOf(sample);
      let square = 0n;
      for (const [tx, rx] of axes) {
        const gap = rx(time) - tx(time);
        square += gap * gap;
      }
      const phaseRad = -TWO_PI * fractionOf((rootOf(square) * fixed(radio.carrierHz + offsetHz)) / light);
      return [Math.cos(phaseRad), Math.sin(phaseRad)];
    };
  }
  const rms = Math.sqrt(form.paths.reduce((sum, { gainDb }) => sum + dbToAmplitude(gainDb) ** 2, 0));
  const paths = form.paths.map((path) => ({
    ...path,
    doppler: fixed(path.dopplerHz),
    amplitude: dbToAmplitude(path.gainDb) / rms,
  }));
  return (sample, offsetHz) => {
    const time = timeOf(sample);
    let [re, im] = [0, 0];
    for (const { doppler, amplitude, delayNs, phaseDeg } of paths) {
      const cycles = (doppler * time) >> BITS;
      const delayS = delayNs / 1e9 - (form.drift ? toNumber(cycles) / radio.carrierHz : 0);
      const phaseRad = TWO_PI * (phaseDeg / 360 + fractionOf(cycles) - offsetHz * delayS);
      re += amplitude * Math.cos(phaseRad);
      im += amplitude * Math.sin(phaseRad);
    }
    return [re, im];
  };
}
