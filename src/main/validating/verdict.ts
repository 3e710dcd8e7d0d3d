import type { ChannelStatistics, Check, ValidationSummary } from '../../api/validate.ts';
import { dbToAmplitude, powerToDb } from '../../core/math/units.ts';
import type { Comparison, Side } from '../../core/sounding/comparison.ts';
import type { Profiles } from '../../core/sounding/scattering.ts';
import { overallPeak, profileErrors, quantile } from '../../core/sounding/statistics.ts';

/** JSON has no infinity, so an error of nothing is told as this. */
const FLOOR_DB = -300;
/** A stretch in a fade has less power, but not less error. */
const WORST_STRETCH_ALLOWANCE_DB = 10;

const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
export const errorDb = (error: number): number => Math.max(FLOOR_DB, powerToDb(error));
export const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

export const profilesOf = ({ stretches }: Side, kind: keyof Profiles): Float64Array[] =>
  stretches.map(({ profiles }) => profiles[kind]);

/** For each stretch. The NMSE is NaN where no power is intended. */
export function errorsOf({
  intended,
  measured,
  stretches,
}: Comparison): Record<keyof Profiles | 'nmse', number[]> {
  return {
    delay: profileErrors(profilesOf(intended, 'delay'), profilesOf(measured, 'delay')),
    doppler: profileErrors(profilesOf(intended, 'doppler'), profilesOf(measured, 'doppler')),
    nmse: stretches.map(({ errorPower }, i) => errorPower / (intended.stretches[i].power || NaN)),
  };
}

export const meanPowerOf = ({ stretches }: Side): number => mean(stretches.map(({ power }) => power));

export function statisticsOf(side: Side): ChannelStatistics {
  return {
    meanGainDb: finite(powerToDb(meanPowerOf(side))),
    rmsDelaySpreadNs: finite(side.delaySpread.value),
    rmsDopplerSpreadHz: finite(side.dopplerSpread.value),
    kFactorDb: finite(
      quantile(
        side.stretches.map(({ kFactorDb }) => kFactorDb),
        0.5,
      ),
    ),
  };
}

/**
 * (3.61) and (3.62) are differences of powers. An error of amplitude ε moves a profile by up to 2ε of its
 * mean, so the limit is what the target allows for a profile of this shape.
 */
function profileLimitDb(targetDb: number, profiles: Float64Array[]): number {
  const fill = mean(profiles.map((profile) => mean([...profile]))) / overallPeak(profiles);
  return powerToDb(2 * dbToAmplitude(targetDb) * fill);
}

type Verdict = Pick<
  ValidationSummary,
  'passed' | 'checks' | 'pdpErrorDb' | 'dsdErrorDb' | 'nmseDb' | 'worstNmseDb'
>;

export function verdictOf(comparison: Comparison, targetDb: number): Verdict {
  const errors = errorsOf(comparison);
  const errorPower = mean(comparison.stretches.map((stretch) => stretch.errorPower));
  const nmseDb = errorDb(errorPower / meanPowerOf(comparison.intended));
  const worstNmseDb = errorDb(quantile(errors.nmse, 1));
  const [pdpErrorDb, dsdErrorDb] = [errors.delay, errors.doppler].map((each) => errorDb(mean(each)));
  const check = (name: string, db: number, limitDb: number): Check => ({
    name,
    errorDb: db,
    limitDb,
    passed: db <= limitDb,
  });
  const checks = [
    check('NMSE', nmseDb, targetDb),
    check('NMSE, worst stretch', worstNmseDb, targetDb + WORST_STRETCH_ALLOWANCE_DB),
    check('Delay profile', pdpErrorDb, profileLimitDb(targetDb, profilesOf(comparison.intended, 'delay'))),
    check(
      'Doppler spectrum',
      dsdErrorDb,
      profileLimitDb(targetDb, profilesOf(comparison.intended, 'doppler')),
    ),
  ];
  return {
    passed: checks.every(({ passed }) => passed),
    checks,
    pdpErrorDb,
    dsdErrorDb,
    nmseDb,
    worstNmseDb,
  };
}
