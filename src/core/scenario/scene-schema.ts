import { z } from 'zod';

/** Wide enough for raw UTM coordinates. */
const MAX_COORDINATE_M = 2e7;

const coordinate = z.number().min(-MAX_COORDINATE_M).max(MAX_COORDINATE_M);
export const pointSchema = z.tuple([coordinate, coordinate]).describe('[x, y] in metres: x east, y north.');
export const idSchema = z.string().min(1).max(200);
export const timeSchema = z.number().min(-1e10).max(1e10);

const ring = z.array(pointSchema).min(3).max(100_000).describe('Corners in order, in either direction.');
const heightM = z.number().positive().max(1000);
const baseHeightM = z.number().min(0).max(1000).describe('Height at which the foliage begins.');

const building = z.strictObject({
  id: idSchema.optional(),
  heightM: heightM.default(12),
  outline: ring,
  courtyards: z.array(ring).max(1000).default([]),
});

const vegetation = z.strictObject({
  id: idSchema.optional(),
  heightM: heightM.default(8),
  baseHeightM: baseHeightM.default(0),
  outline: ring,
});

const tree = z.strictObject({
  id: idSchema.optional(),
  position: pointSchema,
  radiusM: z.number().positive().max(100).default(3).describe('Radius of the crown, an octagon.'),
  heightM: heightM.default(10),
  baseHeightM: baseHeightM.default(2.5),
});

const pole = z.strictObject({
  id: idSchema.optional(),
  kind: z.enum(['sign', 'lamp', 'signal']).default('sign'),
  position: pointSchema,
  heightM: heightM.default(3),
});

const road = z.strictObject({
  id: idSchema.optional(),
  widthM: z.number().positive().max(200).default(7),
  centerline: z.array(pointSchema).min(2).max(100_000),
});

const waypoint = z
  .tuple([timeSchema, coordinate, coordinate, z.number().min(-1e6).max(1e6).optional()])
  .describe("[timeS, x, y, headingDeg?] of the vehicle's centre; heading is counter-clockwise from east.");

const vehicle = z.strictObject({
  id: idSchema,
  lengthM: z.number().positive().max(1000).default(4.6),
  widthM: z.number().positive().max(20).default(1.85),
  heightM: z.number().positive().max(20).default(1.5),
  waypoints: z.array(waypoint).min(1).max(1_000_000).describe('In order of time. A single one parks it.'),
});

const georeference = z
  .strictObject({
    projection: z.string().max(1000).describe('A PROJ string.'),
    offsetM: pointSchema,
  })
  .describe('Scene metres = projected metres + offsetM.');

export const sceneSchema = z.strictObject({
  attribution: z.string().max(2000).optional().describe('Credit that the map data asks for.'),
  georeference: georeference.optional(),
  buildings: z.array(building).max(100_000).default([]),
  vegetation: z.array(vegetation).max(100_000).default([]),
  trees: z.array(tree).max(200_000).default([]),
  poles: z.array(pole).max(200_000).default([]).describe('Signs, lamps and traffic signals.'),
  roads: z.array(road).max(100_000).default([]),
  vehicles: z.array(vehicle).max(20_000).default([]),
});

export type Point = z.output<typeof pointSchema>;
export type Building = z.output<typeof building>;
export type Vegetation = z.output<typeof vegetation>;
export type Tree = z.output<typeof tree>;
export type Pole = z.output<typeof pole>;
export type Road = z.output<typeof road>;
export type Waypoint = z.output<typeof waypoint>;
export type Vehicle = z.output<typeof vehicle>;
export type Georeference = z.output<typeof georeference>;
export type Scene = z.output<typeof sceneSchema>;
export type SceneInput = z.input<typeof sceneSchema>;
