import type { Environment, EnvironmentName, EnvironmentOverrides } from '../scenario/environment-schema.ts';

/** A radar cross-section as the gain of the product law:  σ/(4π·d₁²·d₂²)  relative to free space at 1 m. */
const radarEquation = (crossSectionDbsm: number) =>
  ({
    legs: 'product',
    gainDb: crossSectionDbsm - 10 * Math.log10(4 * Math.PI),
    gainPerExponentDb: 0,
    minExponent: 2,
    maxExponent: 2,
  }) as const;

/** Karedal's G₀ values are relative. This offset gives both of his direct paths free-space loss at 100 m. */
const KAREDAL_OFFSET_DB = 1;

const KAREDAL_DISCRETE = {
  legs: 'sum',
  gainDb: -89 + KAREDAL_OFFSET_DB,
  gainPerExponentDb: 24,
  minExponent: 0,
  maxExponent: 3.5,
} as const;

const fading = (varianceDb2: number, minDistanceM: number, meanDistanceM: number, drawn = true) =>
  ({
    fadingVarianceDb2: varianceDb2,
    fadingVarianceDrawn: drawn,
    fadingMinDistanceM: minDistanceM,
    fadingMeanDistanceM: meanDistanceM,
  }) as const;

/** Ours, but for Berg's q₉₀ and ν, which are those that METIS is recalled to use at 5.9 GHz. */
const COMMON = {
  walls: { scatterersPerM: 2, scatteredShare: 0.3, maxHeightM: 6 },
  vegetation: { scatterersPerM2: 0.1, crossSectionM2PerM2: 0.1 },
  corners: { q90PerM: 0.78, angleExponent: 1.5 },
  limits: { diffuseToDirectDb: -3, vehicleLossDb: 20 },
};

const KAREDAL_SOURCE =
  'Karedal et al., IEEE Trans. Wireless Commun. 8(7), 2009, Table I (5.2 GHz), scaled to free space at 100 m';

export const ENVIRONMENTS: Record<EnvironmentName, { source: string; parameters: Environment }> = {
  'urban-crossing': {
    source:
      "Fadebench's own calibration against 3GPP TR 37.885 and Mangel et al., 2011; fading after Karedal",
    parameters: {
      ...COMMON,
      // Between free space and TR 37.885's street canyon: within 2 dB of both from 6 to 400 m.
      direct: { gainDb: -3.5, exponent: 1.8, ...fading(4, 4.4, 7.2, false) },
      staticDiscrete: { ...radarEquation(0), ...fading(6.3, 1, 4.9) },
      mobileDiscrete: { ...radarEquation(7), ...fading(9.4, 1.1, 5.4) },
      roadside: { discretePerM: 0, diffusePerM: 0, offsetM: 2, widthM: 2, gainDb: -21, exponent: 2 },
    },
  },
  highway: {
    source: KAREDAL_SOURCE,
    parameters: {
      ...COMMON,
      direct: { gainDb: -5 + KAREDAL_OFFSET_DB, exponent: 1.8, ...fading(6.8, 4.4, 7.2) },
      staticDiscrete: { ...KAREDAL_DISCRETE, ...fading(6.3, 1, 4.9) },
      mobileDiscrete: { ...KAREDAL_DISCRETE, ...fading(9.4, 1.1, 5.4) },
      roadside: {
        ...{ discretePerM: 0.005, diffusePerM: 1, offsetM: 4.5, widthM: 5 },
        ...{ gainDb: 104 + KAREDAL_OFFSET_DB, exponent: 5.4 },
      },
    },
  },
  rural: {
    source: KAREDAL_SOURCE,
    parameters: {
      ...COMMON,
      direct: { gainDb: -9 + KAREDAL_OFFSET_DB, exponent: 1.6, ...fading(11.7, 5.4, 8) },
      staticDiscrete: { ...KAREDAL_DISCRETE, ...fading(14.8, 1.4, 2.5) },
      mobileDiscrete: { ...KAREDAL_DISCRETE, ...fading(15.1, 2.5, 8.3) },
      roadside: {
        ...{ discretePerM: 0.05, diffusePerM: 1, offsetM: 5.5, widthM: 5 },
        ...{ gainDb: 23 + KAREDAL_OFFSET_DB, exponent: 3 },
      },
    },
  },
};

export function resolveEnvironment(name: EnvironmentName, overrides: EnvironmentOverrides): Environment {
  const groups = Object.entries(ENVIRONMENTS[name].parameters).map(([group, values]) => [
    group,
    { ...values, ...overrides[group as keyof Environment] },
  ]);
  return Object.fromEntries(groups) as Environment;
}
