import type { Point } from '../../core/scenario/scene-schema.ts';
import { MAX_COORDINATE_M, type MetricFrame } from '../frame.ts';
import { parseDecimal } from '../text/number.ts';
import { quote } from '../text/wording.ts';
import type { XmlElement } from '../xml/read.ts';

export const isTrue = (text: string | undefined): boolean => /^(1|true|yes|on|x|t)$/i.test(text ?? '');

/** An attribute of the form `x,y x,y,z ...`. */
export function readPoints(element: XmlElement, attribute: string): Point[] {
  return element.words(attribute).map((word) => {
    const numbers = word.split(',', 4).map((part) => parseDecimal(part) ?? NaN);
    if (numbers.length < 2 || numbers.length > 3 || !numbers.every((n) => Math.abs(n) <= MAX_COORDINATE_M)) {
      throw element.fault(`has ${quote(word)} in its ${attribute}, where a point x,y belongs`);
    }
    return [numbers[0], numbers[1]];
  });
}

/** The frame that a `location` element describes. */
export function readLocation(element: XmlElement): MetricFrame {
  const [offsetM = [0, 0] as Point] = readPoints(element, 'netOffset');
  const parameter = element.optionalText('projParameter') ?? '!';
  // "!" is no projection, and "-" is SUMO's rough one, which PROJ cannot express.
  return { kind: 'metric', projection: /^[!-]$/.test(parameter) ? undefined : parameter, offsetM };
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** An option's value in the configuration that SUMO's programs write as a leading comment. */
export function optionInComment(comment: string, option: string): string | undefined {
  const value = new RegExp(`<${option.replaceAll('.', '\\.')}\\s+value="([^"]*)"`).exec(comment)?.[1];
  return value?.replace(/&(amp|lt|gt|quot|apos);/g, (_, name: string) => ENTITIES[name]);
}

export const mentionsOsm = (comment: string): boolean => /<osm-files\s|openstreetmap/i.test(comment);
