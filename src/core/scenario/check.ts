import { designGrid } from '../basis/design.ts';
import { trackProblems } from '../propagation/track-schema.ts';
import { tdlProblems } from '../tdl/check.ts';
import type { Link } from './link-schema.ts';
import { ScenarioProblem } from './problem.ts';
import type { Scene } from './scene-schema.ts';
import type { Problem, Scenario } from './schema.ts';
import { availableSpan, spanOwners, timingOf } from './span.ts';

/** Faster than any road or rail vehicle: a slip in a time or a unit. */
const MAX_SPEED_MPS = 1000;

export const linkName = (link: Link, index: number): string => link.id ?? String(index);

/** A link's place in the list; without a name, the first. `refusal` gets the names that there are. */
export function linkIndexOf(
  { links }: Scenario,
  name: string | undefined,
  refusal: (names: string[]) => Error,
): number {
  const names = links.map(linkName);
  const index = name === undefined ? 0 : names.indexOf(name);
  if (index < 0) throw refusal(names);
  return index;
}

/** An id for a message: on one line, and with no control characters for a terminal to obey. */
const quoted = (id: string): string =>
  JSON.stringify(id).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    return `\\u{${character.codePointAt(0)?.toString(16)}}`;
  });

function* repeats(list: Problem['path'], ids: string[]): Generator<Problem> {
  const seen = new Set<string>();
  for (const [i, id] of ids.entries()) {
    if (seen.has(id)) yield { path: [...list, i, 'id'], message: `${quoted(id)} is used twice` };
    seen.add(id);
  }
}

function* sceneProblems(scene: Scene): Generator<Problem> {
  yield* repeats(
    ['scene', 'vehicles'],
    scene.vehicles.map(({ id }) => id),
  );
  for (const [v, { waypoints }] of scene.vehicles.entries()) {
    for (let i = 1; i < waypoints.length; i++) {
      const [[timeS, x, y], [beforeS, beforeX, beforeY]] = [waypoints[i], waypoints[i - 1]];
      const path = ['scene', 'vehicles', v, 'waypoints', i];
      const speedMps = Math.hypot(x - beforeX, y - beforeY) / (timeS - beforeS);
      if (timeS <= beforeS) yield { path, message: `time ${timeS} s is not after the previous ${beforeS} s` };
      else if (speedMps > MAX_SPEED_MPS) {
        yield { path, message: `is reached at ${Math.round(speedMps)} m/s; a waypoint is [timeS, x, y]` };
      }
    }
  }
  for (const kind of ['vegetation', 'trees'] as const) {
    for (const [i, { baseHeightM, heightM }] of scene[kind].entries()) {
      if (baseHeightM < heightM) continue;
      yield { path: ['scene', kind, i, 'heightM'], message: `must be above baseHeightM, ${baseHeightM} m` };
    }
  }
}

function* channelProblems({ channel }: Link): Generator<Problem> {
  if (channel.model === 'tdl') yield* tdlProblems(channel);
  if (channel.model === 'tracks') yield* trackProblems(channel);
}

function* linkProblems(link: Link, index: number, scene: Scene): Generator<Problem> {
  for (const { path, message } of channelProblems(link)) {
    yield { path: ['links', index, 'channel', ...path], message };
  }
  for (const end of ['tx', 'rx'] as const) {
    const antenna = link[end];
    const path = ['links', index, end];
    if (link.channel.model !== 'geometric') {
      if (antenna)
        yield { path, message: `has no effect on the ${link.channel.model} model; include it in gainDb` };
    } else if (!antenna) {
      yield {
        path: ['links', index],
        message: `the geometric model needs "${end}", with a vehicle or a position`,
      };
    } else if ((antenna.vehicle === undefined) === (antenna.position === undefined)) {
      yield { path, message: 'needs either a vehicle or a position' };
    } else if (antenna.vehicle !== undefined && !scene.vehicles.some(({ id }) => id === antenna.vehicle)) {
      const known =
        scene.vehicles
          .slice(0, 10)
          .map(({ id }) => quoted(id))
          .join(', ') || 'none';
      yield {
        path: [...path, 'vehicle'],
        message: `there is no vehicle ${quoted(antenna.vehicle)} (vehicles: ${known})`,
      };
    }
  }
}

function* timingProblems(scenario: Scenario): Generator<Problem> {
  const available = availableSpan(scenario);
  const { startS, durationS, maxDurationS } = timingOf(scenario);
  const span = `${spanOwners(scenario)} exist together from ${available.startS} to ${available.endS} s`;
  if (available.endS <= available.startS) {
    yield { path: ['links'], message: `${spanOwners(scenario)} never exist at the same time` };
  } else if (startS < available.startS || startS >= available.endS) {
    yield { path: ['startS'], message: `is outside the scenario: ${span}` };
  } else if (durationS > maxDurationS + 1e-6) {
    yield { path: ['durationS'], message: `can be at most ${maxDurationS}: ${span}` };
  }
}

function* problems(scenario: Scenario): Generator<Problem> {
  yield* sceneProblems(scenario.scene);
  yield* repeats(['links'], scenario.links.map(linkName));
  for (const [i, link] of scenario.links.entries()) yield* linkProblems(link, i, scenario.scene);
  yield* timingProblems(scenario);
  try {
    designGrid(scenario);
  } catch (error) {
    if (!(error instanceof ScenarioProblem)) throw error;
    yield { path: error.path, message: error.message };
  }
}

/** The first broken rule among those that span several keys. */
export function checkScenario(scenario: Scenario): Problem | undefined {
  for (const problem of problems(scenario)) return problem;
  return undefined;
}
