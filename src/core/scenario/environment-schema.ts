import { z } from 'zod';

const gainDb = z.number().min(-200).max(200);
const exponent = z.number().min(0).max(8);
const density = z.number().min(0).max(200);

const fading = {
  fadingVarianceDb2: z.number().min(0).max(200).describe('Variance of the large-scale fading, or its mean.'),
  fadingVarianceDrawn: z.boolean().describe('Each path draws its variance from an exponential law.'),
  fadingMinDistanceM: z.number().min(0.1).max(1000).describe('Least correlation distance.'),
  fadingMeanDistanceM: z.number().min(0).max(1000).describe('Mean of the exponential term added to it.'),
};

const direct = z.strictObject({ gainDb, exponent, ...fading });

const discrete = z.strictObject({
  legs: z.enum(['sum', 'product']).describe('How the two legs enter the power law.'),
  gainDb,
  gainPerExponentDb: gainDb,
  minExponent: exponent,
  maxExponent: exponent,
  ...fading,
});

const walls = z.strictObject({
  scatterersPerM: density,
  scatteredShare: z.number().min(0).max(1).describe('Share of the incident power that is scattered.'),
  maxHeightM: z.number().min(1).max(100).describe('Height of the part of a wall that scatters.'),
});

const vegetation = z.strictObject({
  scatterersPerM2: density,
  crossSectionM2PerM2: z.number().min(0).max(10).describe('Radar cross-section per ground area.'),
});

const roadside = z.strictObject({
  discretePerM: density,
  diffusePerM: density,
  offsetM: z.number().min(0).max(100).describe("From the road's edge to the middle of the band."),
  widthM: z.number().min(0).max(100),
  gainDb,
  exponent,
});

const limits = z.strictObject({
  diffuseToDirectDb: gainDb.describe('Most mean diffuse power, relative to an unobstructed direct path.'),
  vehicleLossDb: z.number().min(0).max(100).describe('Most loss that vehicles cause on one leg.'),
});

const corners = z.strictObject({
  q90PerM: z.number().min(0).max(100).describe("Berg's q for a right angle."),
  angleExponent: z.number().min(1).max(4).describe("Berg's ν."),
});

/** What a scenario may change of its environment's parameter set. */
export const environmentOverridesSchema = z.strictObject({
  direct: direct.partial().optional(),
  staticDiscrete: discrete.partial().optional(),
  mobileDiscrete: discrete.partial().optional(),
  walls: walls.partial().optional(),
  vegetation: vegetation.partial().optional(),
  roadside: roadside.partial().optional(),
  corners: corners.partial().optional(),
  limits: limits.partial().optional(),
});

export const environmentNameSchema = z.enum(['urban-crossing', 'highway', 'rural']);

export type EnvironmentName = z.output<typeof environmentNameSchema>;
export type EnvironmentOverrides = z.output<typeof environmentOverridesSchema>;
export type FadingParameters = Pick<z.output<typeof direct>, keyof typeof fading>;
export type DiscreteParameters = z.output<typeof discrete>;

/** Gains are in dB at 1 m, relative to free space at 1 m. */
export type Environment = {
  [Group in keyof EnvironmentOverrides]-?: Required<NonNullable<EnvironmentOverrides[Group]>>;
};
