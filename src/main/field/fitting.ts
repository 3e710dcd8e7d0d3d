import type { DriveOptions, Fit, FitParameters, HeldOutError } from '../../api/compare.ts';
import type { Curve, Plot } from '../../api/plot.ts';
import { PER_WINDOW_FRAMES } from '../../api/records.ts';
import { meanOf } from '../../core/analysis/compare/interval.ts';
import { isHeard } from '../../core/analysis/fit/censored.ts';
import {
  type Expected,
  type FitFrame,
  fitScenario,
  type ScenarioFit,
} from '../../core/analysis/fit/fit-scenario.ts';
import { InputError } from '../../core/input-error.ts';
import { resolveEnvironment } from '../../core/propagation/environments.ts';
import type { Environment } from '../../core/scenario/environment-schema.ts';
import type { ScenarioInput } from '../../core/scenario/schema.ts';
import { readDocument } from '../../formats/scenario/document.ts';
import { parseScenario } from '../../formats/scenario/read.ts';
import { formatScenario } from '../../formats/scenario/write.ts';
import { roundTo } from '../../formats/text/number.ts';
import { shown } from './comparison.ts';
import { type DriveFiles, readFieldDrive } from './field-drive.ts';
import { loadSite, type Site } from './lab.ts';

const MAX_GROUPS = 40;
const LEAST_GROUPS = 8;
const UNCERTAIN_EXPONENT = 0.5;

const rms = (values: number[]): number => Math.sqrt(meanOf(values.map((value) => value * value)));

/** The held-out frames' indexes in groups of like distance, of a PER window each if there are enough. */
function groupsOf(heldOut: FitFrame[]): number[][] {
  const order = heldOut.map((_, i) => i).sort((a, b) => heldOut[a].distanceM - heldOut[b].distanceM);
  const count = Math.min(MAX_GROUPS, Math.max(LEAST_GROUPS, Math.floor(order.length / PER_WINDOW_FRAMES)));
  return Array.from({ length: count }, (_, i) =>
    order.slice((i * order.length) / count, ((i + 1) * order.length) / count),
  ).filter((group) => group.length > 0);
}

function judge({ heldOut, before, after }: ScenarioFit, knowsLoss: boolean): Pick<Fit, 'heldOut' | 'plots'> {
  const groups = groupsOf(heldOut);
  const measured: Expected = heldOut.map((frame) => ({
    rssiDbm: frame.rssiDbm,
    per: Number(!isHeard(frame)),
  }));
  const pers = (side: Expected): number[] =>
    groups.map((group) => (knowsLoss ? meanOf(group.map((i) => side[i].per)) : NaN));
  const levels = (side: Expected): number[] =>
    groups.map((group) => meanOf(group.filter((i) => isHeard(heldOut[i])).map((i) => side[i].rssiDbm)));
  const errorOf = (side: Expected): HeldOutError => {
    const errorsDb = heldOut.map(({ rssiDbm }, i) => side[i].rssiDbm - rssiDbm).filter(Number.isFinite);
    const truth = pers(measured);
    const perRms = rms(pers(side).map((per, i) => per - truth[i]));
    return { biasDb: shown(meanOf(errorsDb)), rmsDb: shown(rms(errorsDb)), perRms: shown(perRms, 5) };
  };
  const x = groups.map((group) => roundTo(meanOf(group.map((i) => heldOut[i].distanceM)), 2));
  const plot = (y: Plot['y'], valuesOf: (side: Expected) => number[], scale: number): Plot => {
    const values = (side: Expected): Curve['y'] => valuesOf(side).map((value) => shown(scale * value));
    return {
      ...{ title: `Held-out ${y.label}`, x: { label: 'Distance between the antennas', unit: 'm' }, y },
      curves: [
        { name: 'Field, held out', x, y: values(measured), style: 'points', color: 1 },
        { name: 'Model before', x, y: values(before), style: 'dashed', color: 0 },
        { name: 'Model after', x, y: values(after), color: 2 },
      ],
    };
  };
  return {
    heldOut: { before: errorOf(before), after: errorOf(after) },
    plots: [
      plot({ label: 'RSSI', unit: 'dBm' }, levels, 1),
      plot({ label: 'PER', unit: '%', min: 0, max: 100 }, pers, 100),
    ],
  };
}

const parametersOf = ({ direct }: Environment): FitParameters => ({
  exponent: direct.exponent,
  offsetDb: direct.gainDb,
  shadowingDb: roundTo(Math.sqrt(direct.fadingVarianceDb2), 2),
});

/** The site's scenario with the link's new parameters. It is known to load. */
function fittedText({ text, file, link, channel }: Site, parameters: Environment, fit: Fit): string {
  const document = readDocument(text, file) as ScenarioInput & { $schema?: string };
  const { field, heldOut, warnings } = fit;
  const { version, name = 'Scenario', description, links, ...rest } = document;
  const origin = `Fitted to ${field.simulated ? 'the simulated drive ' : ''}${field.source}. Held-out RSSI RMS error: ${heldOut.before.rmsDb} dB before, ${heldOut.after.rmsDb} dB after.`;
  const fitted = formatScenario(
    {
      ...{ version, name: `${name.slice(0, 190)}, fitted` },
      description: [origin, description].filter(Boolean).join(' ').slice(0, 10_000),
      ...{ ...rest, $schema: undefined },
      links: links.with(link, { ...links[link], channel: { ...channel, parameters } }),
    },
    warnings.map((warning) => warning.replace(/^[^:]*[\\/]/, '')).join('\n'),
  );
  parseScenario(fitted, 'the fitted scenario');
  return fitted;
}

/** Fits a scenario, or a run's, to a drive. `text` is the new scenario. */
export async function fitDrive(
  scenario: string,
  files: DriveFiles,
  options: DriveOptions,
): Promise<{ fit: Fit; text: string }> {
  const site = await loadSite(scenario, options);
  const { frames, facts, warnings } = await readFieldDrive(files, site, options);
  const environment = resolveEnvironment(site.channel.environment, site.channel.parameters);
  let result: ScenarioFit;
  try {
    result = fitScenario({ ...options, ...site, environment, frames });
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { file: files.log }) : error;
  }
  const { law, exponentHalf: half, offRoute } = result;
  const parameters = parametersOf(result.environment);
  const judged = judge(result, facts.lost !== null);
  const { before, after } = judged.heldOut;
  const doubts: [boolean, string][] = [
    [facts.lost === null, 'without the lost frames, the exponent is too small wherever frames were lost'],
    [
      offRoute > 0.01,
      `${(100 * offRoute).toFixed(0)} % of the drive is off the scenario's route, and left out`,
    ],
    [
      site.route.peerMoves && frames.some(({ peer }) => !peer),
      "the other end's position is not known throughout, and is taken from the scenario",
    ],
    [
      !(half < UNCERTAIN_EXPONENT),
      'the drive leaves the exponent uncertain; drive a wider range of distances',
    ],
    [law.exponent < 0 || law.exponent > 8, `the exponent ${law.exponent.toFixed(2)} was limited to 0 to 8`],
    [after.rmsDb === null, 'no held-out frame has an RSSI, so the fit is untried'],
    [
      (after.rmsDb ?? 0) > (before.rmsDb ?? 0),
      'on the held-out part, the fit is worse than the scenario was',
    ],
  ];
  const fit: Fit = {
    ...{ field: facts, ...parameters, previous: parametersOf(environment), ...judged },
    exponentInterval: Number.isFinite(half)
      ? [roundTo(law.exponent - half, 3), roundTo(law.exponent + half, 3)]
      : null,
    ...{ receivedOnlyExponent: roundTo(result.receivedOnlyExponent, 3), spreadDb: roundTo(law.sigmaDb, 2) },
    sensitivityDbm: shown(law.receiver?.sensitivityDbm ?? NaN, 2),
    otherLoss: shown(law.receiver?.otherLoss ?? NaN, 4),
    ...{ fittedFrames: result.fitted.length, heldOutFrames: result.heldOut.length },
    warnings: [...site.warnings, ...warnings, ...doubts.filter(([holds]) => holds).map(([, text]) => text)],
  };
  return { fit, text: fittedText(site, result.environment, fit) };
}
