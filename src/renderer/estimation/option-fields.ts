import { z } from 'zod';
import { type StudyName, studySchemas } from '../../api/estimate.ts';

export const STUDY_TITLES: Record<StudyName, string> = {
  doppler: 'Error against Doppler',
  delay: 'Error against delay',
  iterations: 'PER against iterations',
  hypotheses: 'Number of hypotheses',
  scenario: 'On a scenario',
};

const LABELS: Partial<Record<string, [label: string, unit?: string, scale?: number]>> = {
  snrDb: ['SNR', 'dB'],
  maxDelayNs: ['Max. delay', 'ns'],
  delayNs: ['Delay', 'ns'],
  carrierHz: ['Carrier', 'GHz', 1e9],
  maxSpeedKmh: ['Top speed', 'km/h'],
  speedsKmh: ['Speeds', 'km/h'],
  maxDopplerHz: ['Max. Doppler', 'Hz'],
  modulation: ['QAM size'],
  dopplerHypotheses: ['Doppler tests'],
  delayHypotheses: ['Delay tests'],
  maxHypotheses: ['Max. hypotheses'],
};

export interface OptionField {
  key: string;
  label: string;
  unit?: string;
  scale?: number;
  kind: 'number' | 'choice' | 'list' | 'text';
  choices: unknown[];
  fallback: string | number;
  hint?: string;
  /** What is wrong with a value, if anything. */
  check(value: unknown): string | undefined;
}

const inWords = (key: string): string =>
  key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** From the study's schema, so that the form has the command line's options and limits. */
export function fieldsOf(study: StudyName): OptionField[] {
  const options = Object.entries<z.ZodType>(studySchemas[study].shape).filter(([key]) => key !== 'scenario');
  return options.map(([key, schema]) => {
    const {
      type,
      enum: choices = [],
      default: fallback = 'its own',
      description: hint,
    } = z.toJSONSchema(schema);
    const [label, unit, scale] = LABELS[key] ?? [inWords(key)];
    const kind =
      choices.length > 0 ? 'choice' : type === 'array' ? 'list' : type === 'string' ? 'text' : 'number';
    return {
      ...{ key, label, unit, scale, kind, choices, hint },
      fallback: typeof fallback === 'number' ? fallback : [fallback].flat().join(', '),
      check: (value) => schema.safeParse(value).error?.issues[0].message,
    };
  });
}
