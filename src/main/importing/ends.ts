import { InputError } from '../../core/input-error.ts';
import type { EnvironmentName } from '../../core/scenario/environment-schema.ts';
import type { Point, Vehicle } from '../../core/scenario/scene-schema.ts';
import { SCENARIO_VERSION, type ScenarioInput } from '../../core/scenario/schema.ts';
import { roundTo } from '../../formats/text/number.ts';
import { closestWord, countOf, listOf, quote } from '../../formats/text/wording.ts';
import { DEFAULT_TRACK_ID } from '../../formats/tracks/track.ts';
import { fixedEndAt } from '../field/fixed-end.ts';
import type { AssembledScene } from './assemble.ts';
import type { ImportedVehicle } from './vehicles.ts';

export interface LinkChoice {
  tx: string;
  rx: string;
  environment?: EnvironmentName;
}

export interface MadeScenario {
  scenario: ScenarioInput;
  vehicles: number;
  startS: number;
  durationS: number;
  warnings: string[];
}

/** With room to spare in a scenario file for the map. */
const MAX_WAYPOINTS = 1_000_000;
const MAX_VEHICLES = 20_000;

/** A vehicle, or a fixed point, which exists at all times. */
type End = ImportedVehicle & { position?: Point };

const antennaOn = ({ id, position }: End): { position: Point } | { vehicle: string } =>
  position ? { position } : { vehicle: id };

function piecesOf({ vehicles, files, scene }: AssembledScene, id: string, option: string): End[] {
  const position = fixedEndAt(id, scene, option);
  if (position) return [{ id, traceId: '', kind: 'vehicle', startS: -Infinity, endS: Infinity, position }];
  const pieces = vehicles.filter((vehicle) => vehicle.traceId === id || vehicle.id === id);
  if (pieces.length > 0) return pieces;
  const ids = [...new Set(vehicles.map(({ traceId }) => traceId))];
  if (id === DEFAULT_TRACK_ID && ids.length === 1) return vehicles;
  const close = closestWord(id, ids);
  const hint = close === undefined ? '.' : `; did you mean ${quote(close)}?`;
  const reason = `the trace has no vehicle ${quote(id)}${hint} It has ${listOf(ids.map(quote))}`;
  throw new InputError(reason, { file: files.traffic, key: option });
}

interface Meeting {
  tx: End;
  rx: End;
  startS: number;
  endS: number;
}

/** The longest time in which both ends exist without a break. */
function longestMeeting(assembled: AssembledScene, choice: LinkChoice, warnings: string[]): Meeting {
  const file = assembled.files.traffic;
  const [senders, receivers] = [
    piecesOf(assembled, choice.tx, '--tx'),
    piecesOf(assembled, choice.rx, '--rx'),
  ];
  if (senders[0].traceId === receivers[0].traceId) {
    const both = senders[0].position ? 'fixed' : quote(choice.tx);
    throw new InputError(`both ends are ${both}; choose two vehicles, or one and @LAT,LON`, {
      file,
      key: '--rx',
    });
  }
  const meetings = senders
    .flatMap((tx) =>
      receivers
        .map((rx) => ({ tx, rx, startS: Math.max(tx.startS, rx.startS), endS: Math.min(tx.endS, rx.endS) }))
        .filter(({ startS, endS }) => endS > startS),
    )
    .sort((a, b) => b.endS - b.startS - (a.endS - a.startS));
  if (meetings.length === 0) {
    const presence = (pieces: ImportedVehicle[]): string =>
      `${quote(pieces[0].traceId)} (${listOf(
        pieces.map(({ startS, endS }) => `${startS} to ${endS} s`),
        4,
      )})`;
    throw new InputError(`${presence(senders)} and ${presence(receivers)} never exist at the same time`, {
      file,
    });
  }
  if (meetings.length > 1) {
    warnings.push(
      `${file}: the ends exist together ${meetings.length} times; the scenario spans the longest`,
    );
  }
  return meetings[0];
}

/** All the vehicles if a scenario can hold them, or else only their waypoints during the meeting. */
function vehiclesThatFit({ scene, files }: AssembledScene, meeting: Meeting, warnings: string[]): Vehicle[] {
  const fits = (vehicles: Vehicle[]): boolean =>
    vehicles.length <= MAX_VEHICLES &&
    vehicles.reduce((sum, v) => sum + v.waypoints.length, 0) <= MAX_WAYPOINTS;
  if (fits(scene.vehicles)) return scene.vehicles;
  const during = scene.vehicles.flatMap((vehicle) => {
    const first = vehicle.waypoints.findIndex(([timeS]) => timeS >= meeting.startS);
    const last = vehicle.waypoints.findLastIndex(([timeS]) => timeS <= meeting.endS);
    const waypoints = vehicle.waypoints.slice(Math.max(0, first - 2), last + 3);
    return first < 0 || last < 0 ? [] : [{ ...vehicle, waypoints }];
  });
  const limit = `a scenario takes ${countOf(MAX_VEHICLES, 'vehicle')} and ${countOf(MAX_WAYPOINTS, 'waypoint')}`;
  if (!fits(during)) {
    throw new InputError(`${limit}; record less with SUMO's --device.fcd.radius`, { file: files.traffic });
  }
  warnings.push(`${files.traffic}: ${limit}, so the traffic was cut to the time in which both ends exist`);
  return during;
}

/** The scenario with one geometric link between two of the scene's vehicles. */
export function makeScenario(assembled: AssembledScene, choice: LinkChoice): MadeScenario {
  const warnings: string[] = [];
  const meeting = longestMeeting(assembled, choice, warnings);
  const vehicles = vehiclesThatFit(assembled, meeting, warnings);
  const { startS } = meeting;
  const durationS = roundTo(meeting.endS - startS, 6);
  const buildings = assembled.scene.buildings.map(({ courtyards, ...building }) =>
    courtyards.length > 0 ? { ...building, courtyards } : building,
  );
  const scenario: ScenarioInput = {
    version: SCENARIO_VERSION,
    startS,
    durationS,
    links: [
      {
        tx: antennaOn(meeting.tx),
        rx: antennaOn(meeting.rx),
        channel: { model: 'geometric', environment: choice.environment ?? 'urban-crossing' },
      },
    ],
    scene: { ...assembled.scene, buildings, vehicles },
  };
  return { scenario, vehicles: vehicles.length, startS, durationS, warnings };
}
