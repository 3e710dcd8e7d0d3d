// The scenarios that a soak runs unless it is given one. They are made to last as long as it does.
import { TWO_PI } from '../../core/math/units.ts';
import type { Point } from '../../core/scenario/scene-schema.ts';
import type { ScenarioInput } from '../../core/scenario/schema.ts';
import { parseScenario } from '../../formats/scenario/read.ts';
import { formatScenario } from '../../formats/scenario/write.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { LoadedScenario } from '../files/scenarios.ts';

/** Within the longest common delay. A drive that would go further is slower. */
const MAX_HALF_DRIVE_M = 900_000;
const SHORT_FRAMES = { frameBytes: 64, rateMbps: 12 } as const;
const DRIVE_MPS = 13.9;
const LAP = { radiusM: 60, periodS: 30, waypoints: 12 };

/** No Doppler shift is a multiple of the region rate, so no error can hide in whole cycles. */
const PATHS = [
  { delayNs: 137.5, dopplerHz: 271.828, gainDb: -70, phaseDeg: 40 },
  { delayNs: 291.3, dopplerHz: -141.421, gainDb: -80, phaseDeg: -75 },
];

function load(scenario: ScenarioInput): LoadedScenario {
  const [file, text] = ['soak.yaml', formatScenario(scenario)];
  return { scenario: parseScenario(text, file), file, text, warnings: [] };
}

/** A car passes a mast at half time. The level does not fall with distance, so every frame can be received. */
export function longDrive(durationS: number): LoadedScenario {
  const halfM = Math.min(MAX_HALF_DRIVE_M, (DRIVE_MPS * durationS) / 2);
  const modem = { ...SHORT_FRAMES, framesPerSecond: 3 };
  const direct = { gainDb: -25, exponent: 0, fadingVarianceDb2: 0 };
  const waypoints: [number, number, number][] = [
    [0, -halfM, 0],
    [durationS, halfM, 0],
  ];
  return load({
    ...{ version: 1, name: 'Soak: a long drive', durationS },
    emulator: { regionUs: 4096, maxDelayNs: 200, leadMs: 1000 },
    scene: { vehicles: [{ id: 'car', waypoints }] },
    links: [
      {
        ...{ id: 'drive', modem, tx: { position: [0, 500], heightM: 6 }, rx: { vehicle: 'car' } },
        channel: { model: 'geometric', parameters: { direct } },
      },
      { id: 'paths', modem, channel: { model: 'paths', paths: PATHS } },
    ],
  });
}

function square([x, y]: Point, halfM: number): Point[] {
  return [
    [x - halfM, y - halfM],
    [x + halfM, y - halfM],
    [x + halfM, y + halfM],
    [x - halfM, y + halfM],
  ];
}

/** A car circles a building, in and out of a mast's sight, so that all of the Live screen keeps changing. */
export function roundTheBlock(durationS: number): LoadedScenario {
  const stepS = LAP.periodS / LAP.waypoints;
  const onLap = (step: number): Point => {
    const angle = (TWO_PI * step) / LAP.waypoints;
    return [roundTo(LAP.radiusM * Math.cos(angle), 2), roundTo(LAP.radiusM * Math.sin(angle), 2)];
  };
  const waypoints = Array.from({ length: Math.ceil(durationS / stepS) + 2 }, (_, step) => {
    return [step * stepS, ...onLap(step)] as [number, number, number];
  });
  return load({
    ...{ version: 1, name: 'Soak: round the block', durationS },
    emulator: { regionUs: 2048, maxDelayNs: 600, leadMs: 500 },
    scene: {
      buildings: [square([0, 0], 20), square([0, 95], 20), square([0, -95], 20)].map((outline) => ({
        outline,
      })),
      vehicles: [{ id: 'car', waypoints }],
    },
    links: [
      {
        ...{ id: 'street', tx: { position: [90, 0], heightM: 6 }, rx: { vehicle: 'car' } },
        channel: { model: 'geometric', parameters: { walls: { scatterersPerM: 0.25 } } },
        modem: { ...SHORT_FRAMES, framesPerSecond: 50, txPowerDbm: 10 },
      },
      {
        id: 'paths',
        modem: { ...SHORT_FRAMES, framesPerSecond: 3 },
        channel: { model: 'paths', paths: PATHS },
      },
    ],
  });
}
