export const SPEED_OF_LIGHT_MPS = 299_792_458;
export const TWO_PI = 2 * Math.PI;

/** kT at 290 K. */
export const THERMAL_NOISE_DBM_PER_HZ = 10 * Math.log10(1.380649e-23 * 290 * 1000);

const NEPERS_PER_DB = Math.LN10 / 20;

export const dbToPower = (db: number): number => Math.exp(2 * NEPERS_PER_DB * db);
export const dbToAmplitude = (db: number): number => Math.exp(NEPERS_PER_DB * db);
export const powerToDb = (power: number): number => 10 * Math.log10(power);
export const toRadians = (degrees: number): number => (degrees * Math.PI) / 180;
export const toDegrees = (radians: number): number => (radians * 180) / Math.PI;
export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));
