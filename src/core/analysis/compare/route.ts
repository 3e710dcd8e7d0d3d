import type { Point } from '../../scenario/scene-schema.ts';
import type { Scenario } from '../../scenario/schema.ts';
import { timingOf } from '../../scenario/span.ts';
import { Antenna } from '../../scene/antenna.ts';
import { Traffic } from '../../scene/traffic.ts';

export type End = 'tx' | 'rx';

/** Where the two antennas of a scenario's geometric link are. */
export class Route {
  readonly startS: number;
  readonly durationS: number;
  /** The end whose positions are compared: the receiver, unless only the sender moves. */
  readonly end: End;
  readonly peerMoves: boolean;
  /** Between the antennas. */
  readonly heightM: number;
  private readonly antennas: [own: Antenna, peer: Antenna];

  /** `feed` is a recorded one, which moves the vehicles in place of their waypoints. */
  constructor(
    scenario: Scenario,
    link: number,
    end?: End,
    private readonly feed?: { traffic: Traffic; moveTo(sinceStartS: number): void },
  ) {
    const settings = scenario.links[link];
    if (!settings.tx || !settings.rx) throw new RangeError('a geometric link needs two antennas');
    ({ startS: this.startS, durationS: this.durationS } = timingOf(scenario));
    const traffic = feed?.traffic ?? new Traffic(scenario.scene.vehicles, this.startS);
    const [tx, rx] = [new Antenna(settings.tx, traffic), new Antenna(settings.rx, traffic)];
    this.end = end ?? (rx.maxSpeedMps === 0 && tx.maxSpeedMps > 0 ? 'tx' : 'rx');
    this.antennas = this.end === 'rx' ? [rx, tx] : [tx, rx];
    this.peerMoves = this.antennas[1].maxSpeedMps > 0;
    this.heightM = Math.abs(tx.z - rx.z);
  }

  /** At a time on the scenario's clock. */
  placesAt(timeS: number): { at: Point; peer: Point } {
    this.feed?.moveTo(timeS - this.startS);
    const [at, peer] = this.antennas.map((antenna): Point => {
      antenna.moveTo(timeS - this.startS);
      return [antenna.x, antenna.y];
    });
    return { at, peer };
  }
}
