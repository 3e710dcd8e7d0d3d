import { Random } from '../math/random.ts';
import { dbToAmplitude } from '../math/units.ts';
import type { DiscreteParameters } from '../scenario/environment-schema.ts';
import { ScenarioProblem } from '../scenario/problem.ts';
import type { Road, Scene } from '../scenario/scene-schema.ts';
import { BoxIndex } from '../scene/box-index.ts';
import { type Bounds, boundsOf, signedArea } from '../scene/polygon.ts';
import type { Edge, Prism } from '../scene/scenery.ts';
import type { VehicleBox } from '../scene/traffic.ts';
import { LargeScaleFading } from './large-scale-fading.ts';
import { ROW, type Scatterer, ScattererTable, X, Y } from './scatterer-table.ts';
import type { World } from './survey.ts';

export const MAX_SCATTERERS = 3_000_000;
/** The side of the car for which mobile gains are stated. */
const CAR_SIDE_M2 = 4.6 * 1.5;
const ROADSIDE_DISCRETE_SPREAD_M = 3;
const ROAD_PIECE_M = 100;

/** A wall's outward normal; zero for what scatters equally all round. */
export interface Facing {
  normalX: number;
  normalY: number;
}

/** Fixed scatterers with consecutive ids within one disc, and the wall that they stand before, if any. */
export interface Cluster extends Facing {
  x: number;
  y: number;
  radiusM: number;
  wall: Edge | undefined;
  firstId: number;
  count: number;
}

function facingOf(wall: Edge | undefined): Facing {
  if (!wall) return { normalX: 0, normalY: 0 };
  const { ax, ay, bx, by } = wall;
  const lengthM = Math.hypot(bx - ax, by - ay);
  return { normalX: (by - ay) / lengthM, normalY: (ax - bx) / lengthM };
}

const crossSectionAmplitude = (areaM2: number): number => Math.sqrt(areaM2 / (4 * Math.PI));

/** Every scatterer of a scene. Each object draws from its own stream, so adding one moves no other's. */
export class ScattererField {
  /** An id names a path. The vehicles come first, in their order. */
  readonly table = new ScattererTable();
  /** The revision of each vehicle for which its scatterer was drawn. */
  private readonly revisions: number[] = [];
  private readonly clusters: Cluster[] = [];
  private readonly index: BoxIndex<Cluster>;

  constructor(
    private readonly world: World,
    { poles, roads }: Pick<Scene, 'poles' | 'roads'>,
    private readonly lattice: Float64Array,
  ) {
    const { scenery, traffic, environment, seed } = world;
    const ceilingM = environment.walls.maxHeightM;
    traffic.vehicles.forEach((vehicle, i) => this.table.add(this.echoOf(vehicle, i)));
    poles.forEach(({ position, heightM }, i) => {
      const z = Math.min(0.8 * heightM, ceilingM);
      this.keep([this.discrete(...position, z, environment.staticDiscrete, new Random(seed, 'pole', i))]);
    });
    scenery.buildings.items.forEach((prism, i) => this.alongWalls(prism, new Random(seed, 'building', i)));
    scenery.foliage.items.forEach((prism, i) => this.inFoliage(prism, new Random(seed, 'foliage', i)));
    roads.forEach((road, i) => this.besideRoad(road, new Random(seed, 'road', i)));
    this.index = new BoxIndex(this.clusters, ({ x, y, radiusM }) => boundsOf([[x, y]], radiusM));
  }

  /** The clusters that touch an area, in order of id. */
  near(area: Bounds): Cluster[] {
    return this.index.within(area);
  }

  /** Puts the scatterer of the vehicle in this place of the traffic where that now is. */
  follow(index: number): void {
    const { table } = this;
    const vehicle = this.world.traffic.vehicles[index];
    if (this.revisions[index] !== vehicle.revision) table.set(index, this.echoOf(vehicle, index));
    table.rows[index * ROW + X] = vehicle.x;
    table.rows[index * ROW + Y] = vehicle.y;
  }

  private echoOf(vehicle: VehicleBox, index: number): Scatterer {
    const { environment, seed } = this.world;
    const z = Math.min(0.7 * vehicle.heightM, environment.walls.maxHeightM);
    const random = new Random(seed, 'vehicle', vehicle.id);
    this.revisions[index] = vehicle.revision;
    return this.discrete(NaN, NaN, z, environment.mobileDiscrete, random, vehicle);
  }

  /** Lambertian: a patch of area A has the cross-section 4·share·A·cos θ₁·cos θ₂. */
  private alongWalls({ edges, topM }: Prism, random: Random): void {
    const { scatterersPerM, scatteredShare, maxHeightM } = this.world.environment.walls;
    const heightM = Math.min(topM, maxHeightM);
    const amplitude = crossSectionAmplitude((4 * scatteredShare * heightM) / scatterersPerM);
    for (const wall of edges) {
      const { ax, ay, bx, by } = wall;
      const lengthM = Math.hypot(bx - ax, by - ay);
      const normal = facingOf(wall);
      const make = (): Scatterer => {
        const [share, offM] = [random.uniform(), random.uniform(0.05, 0.5)];
        const x = ax + share * (bx - ax) + offM * normal.normalX;
        const y = ay + share * (by - ay) + offM * normal.normalY;
        return diffuse(x, y, random.uniform(0, heightM), amplitude, 2, random);
      };
      this.place(lengthM * scatterersPerM, random, make, wall);
    }
  }

  private inFoliage(prism: Prism, random: Random): void {
    const { vegetation, walls } = this.world.environment;
    if (prism.edges.length === 0) return;
    const amplitude = crossSectionAmplitude(vegetation.crossSectionM2PerM2 / vegetation.scatterersPerM2);
    const [minX, minY, maxX, maxY] = prism.bounds;
    const [lowM, highM] = [prism.baseM, prism.topM].map((m) => Math.min(m, walls.maxHeightM));
    this.place(signedArea(prism.rings[0]) * vegetation.scatterersPerM2, random, () => {
      // Bounded, because a sliver hardly ever takes a draw from its box.
      for (let attempt = 0; attempt < 1000; attempt++) {
        const [x, y] = [random.uniform(minX, maxX), random.uniform(minY, maxY)];
        if (prism.covers(x, y)) return diffuse(x, y, random.uniform(lowM, highM), amplitude, 2, random);
      }
      return diffuse(...prism.rings[0][0], lowM, amplitude, 2, random);
    });
  }

  /** Karedal's two bands. */
  private besideRoad({ centerline, widthM }: Road, random: Random): void {
    const { roadside, staticDiscrete, walls } = this.world.environment;
    const z = Math.min(1.5, walls.maxHeightM);
    for (let i = 1; i < centerline.length; i++) {
      const [[ax, ay], [bx, by]] = [centerline[i - 1], centerline[i]];
      const lengthM = Math.hypot(bx - ax, by - ay);
      const pieces = Math.ceil(lengthM / ROAD_PIECE_M);
      for (let piece = 0; piece < pieces; piece++) {
        const spot = (strayM: number): [number, number, number] => {
          const share = (piece + random.uniform()) / pieces;
          const aside =
            (Math.sign(random.uniform(-1, 1)) * (widthM / 2 + roadside.offsetM + strayM)) / lengthM;
          return [ax + share * (bx - ax) + aside * (by - ay), ay + share * (by - ay) - aside * (bx - ax), z];
        };
        this.place((roadside.discretePerM * lengthM) / pieces, random, () =>
          this.discrete(...spot(ROADSIDE_DISCRETE_SPREAD_M * random.normal()), staticDiscrete, random),
        );
        this.place((roadside.diffusePerM * lengthM) / pieces, random, () => {
          const place = spot(roadside.widthM * random.uniform(-0.5, 0.5));
          return diffuse(...place, dbToAmplitude(roadside.gainDb), roadside.exponent, random);
        });
      }
    }
  }

  private discrete(
    x: number,
    y: number,
    z: number,
    law: DiscreteParameters,
    random: Random,
    vehicle?: VehicleBox,
  ): Scatterer {
    const size = vehicle ? Math.sqrt((vehicle.lengthM * vehicle.heightM) / CAR_SIDE_M2) : 1;
    const exponent = random.uniform(law.minExponent, law.maxExponent);
    const amplitude = size * dbToAmplitude(law.gainDb + law.gainPerExponentDb * exponent);
    const phaseCycles = random.uniform();
    const discrete = {
      fading: new LargeScaleFading(this.lattice, law, random),
      sumsLegs: law.legs === 'sum',
      vehicle,
    };
    return { x, y, z, amplitude, exponent, phaseCycles, draw: 1, discrete };
  }

  private place(meanCount: number, random: Random, make: () => Scatterer, wall?: Edge): void {
    const length = Math.floor(meanCount + random.uniform());
    if (this.table.count + length > MAX_SCATTERERS) {
      const remedy = "crop the map, or lower the densities in the channel's parameters";
      throw new ScenarioProblem(['scene'], `needs more than ${MAX_SCATTERERS} scatterers; ${remedy}`);
    }
    this.keep(Array.from({ length }, make), wall);
  }

  /** One inside a building, as on a party wall, would be seen from above through the roof. */
  private keep(drawn: Scatterer[], wall?: Edge): void {
    const bounds = boundsOf(drawn.map(({ x, y }) => [x, y]));
    const buildings = this.world.scenery.buildings.within(bounds);
    const members = drawn.filter(({ x, y, z }) => !buildings.some((building) => building.holds(x, y, z)));
    if (members.length === 0) return;
    const [firstId, count] = [this.table.count, members.length];
    for (const member of members) this.table.add(member);
    const [minX, minY, maxX, maxY] = bounds;
    const radiusM = Math.hypot(maxX - minX, maxY - minY) / 2;
    const { normalX, normalY } = facingOf(wall);
    this.clusters.push({
      x: (minX + maxX) / 2,
      y: (minY + maxY) / 2,
      radiusM,
      wall,
      normalX,
      normalY,
      firstId,
      count,
    });
  }
}

function diffuse(
  x: number,
  y: number,
  z: number,
  amplitude: number,
  exponent: number,
  random: Random,
): Scatterer {
  const phaseCycles = random.uniform();
  return {
    x,
    y,
    z,
    amplitude,
    exponent,
    phaseCycles,
    draw: Math.sqrt(random.exponential(1)),
    discrete: undefined,
  };
}
