/** Seconds on a clock that never jumps and that all threads share. */
export const hostTimeS = (): number => Number(process.hrtime.bigint()) / 1e9;

/** Faster than any crystal drifts. */
const DRIFT = 1e-3;
const MAX_DELAY_S = 10;
const STEP_BACK_S = 0.25;

/**
 * Puts a modem's time stamps on the host's clock, by the least delay seen. Buffers on the way then move no
 * frame in time.
 */
export class ModemClock {
  private offsetS = Infinity;
  private last = { stampS: NaN, arrivalS: NaN };

  /** How far the stamp lies before the last one. */
  stepBackS(stampS: number): number {
    return this.last.stampS - stampS;
  }

  place(stampS: number, arrivalS: number): number {
    const delayS = arrivalS - stampS;
    const driftedS = this.offsetS + DRIFT * (arrivalS - this.last.arrivalS || 0);
    const isBroken = this.stepBackS(stampS) > STEP_BACK_S || delayS - driftedS > MAX_DELAY_S;
    if (!Number.isNaN(stampS)) this.last = { stampS, arrivalS };
    // Whole seconds are coarser than the time of arrival.
    if (Number.isNaN(stampS) || Number.isInteger(stampS)) return arrivalS;
    this.offsetS = isBroken ? delayS : Math.min(driftedS, delayS);
    return stampS + this.offsetS;
  }
}
