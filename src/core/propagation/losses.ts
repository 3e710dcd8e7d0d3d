import type { Environment } from '../scenario/environment-schema.ts';

/** Below this Fresnel parameter an edge takes nothing. */
export const CLEAR_FRESNEL = -0.78;

/** v = h·√(2/λ·(1/d₁ + 1/d₂)) for an edge that reaches `intrusionM` past the line. */
export function fresnelParameter(intrusionM: number, d1M: number, d2M: number, wavelengthM: number): number {
  return intrusionM * Math.sqrt((2 * (d1M + d2M)) / (wavelengthM * d1M * d2M));
}

/** ITU-R P.526's approximation of the loss at a knife edge. */
export function knifeEdgeLossDb(v: number): number {
  return v > CLEAR_FRESNEL ? 6.9 + 20 * Math.log10(Math.sqrt((v - 0.1) ** 2 + 1) + v - 0.1) : 0;
}

/** Weissberger: 0.45·f^0.284·d up to 14 m, then 1.33·f^0.284·d^0.588, with f in GHz. */
export function weissbergerLossDb(carrierHz: number): (depthM: number) => number {
  const scale = (carrierHz / 1e9) ** 0.284;
  // The published branches miss each other by 0.03 dB at 14 m; the lower of the two has no step.
  return (depthM) => scale * (depthM < 13 ? 0.45 * depthM : Math.min(0.45 * depthM, 1.33 * depthM ** 0.588));
}

/**
 * Berg's recursion. A route loses what free space does over its illusory distance d: each straight part
 * adds k·length to d, and each turn adds d·q(θ) to k, which starts at 1. This is q(θ) = q₉₀·(θ/90°)^ν.
 */
export function bergTurnPerM(turnRad: number, { q90PerM, angleExponent }: Environment['corners']): number {
  return q90PerM * (Math.abs(turnRad) / (Math.PI / 2)) ** angleExponent;
}
