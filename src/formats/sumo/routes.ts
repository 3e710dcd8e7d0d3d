import type { Size } from '../trace.ts';
import { Warnings } from '../warnings.ts';
import { readXml, type XmlElement } from '../xml/read.ts';

export interface SumoRoutes {
  /** By vehicle type. */
  sizes: Map<string, Size>;
  /** The type of each person that names one, since older traces leave it out. */
  personTypes: Map<string, string>;
  vehicles: number;
  flows: number;
  warnings: string[];
}

const size = (lengthM: number, widthM: number, heightM: number): Size => ({ lengthM, widthM, heightM });

export const CAR = size(5, 1.8, 1.5);
export const PEDESTRIAN = size(0.215, 0.478, 1.719);
const BICYCLE = size(1.6, 0.65, 1.7);
const VAN = size(6.5, 2.16, 2.86);
const CAR_CLASSES = 'passenger private taxi hov evehicle authority army vip custom1 custom2 ignoring'.split(
  ' ',
);

/** As SUMO 1.15 reports them for a type that gives only its vClass. */
const CLASS_SIZES = new Map<string, Size>([
  ...CAR_CLASSES.map((name) => [name, CAR] as const),
  ['pedestrian', PEDESTRIAN],
  ['bicycle', BICYCLE],
  ['moped', size(2.1, 0.78, 1.7)],
  ['motorcycle', size(2.2, 0.9, 1.5)],
  ['delivery', VAN],
  ['emergency', VAN],
  ['truck', size(7.1, 2.4, 2.4)],
  ['trailer', size(16.5, 2.55, 4)],
  ['bus', size(12, 2.5, 3.4)],
  ['coach', size(14, 2.6, 4)],
  ['tram', size(22, 2.4, 3.2)],
  ['rail_urban', size(109.5, 3, 3.6)],
  ['rail', size(135, 2.84, 3.75)],
  ['rail_electric', size(200, 2.95, 3.89)],
  ['rail_fast', size(200, 2.95, 3.89)],
  ['ship', size(17, 4, 4)],
]);

/** The types that SUMO has without a route file. */
export const BUILT_IN_SIZES: ReadonlyMap<string, Size> = new Map([
  ['DEFAULT_VEHTYPE', CAR],
  ['DEFAULT_TAXITYPE', CAR],
  ['DEFAULT_BIKETYPE', BICYCLE],
  ['DEFAULT_PEDTYPE', PEDESTRIAN],
]);

function readSize(type: XmlElement, warnings: Warnings): Size {
  const vClass = type.optionalText('vClass');
  const usual = vClass ? CLASS_SIZES.get(vClass) : (BUILT_IN_SIZES.get(type.text('id')) ?? CAR);
  const dimension = (attribute: string, key: keyof Size, mostM: number): number => {
    const valueM = type.optionalNumber(attribute, mostM);
    if (valueM !== undefined && valueM <= 0) throw type.fault(`has a ${attribute} that is not above 0`);
    if (valueM === undefined && !usual) {
      warnings.add(`types of an unknown vClass, given a car's ${attribute}`, type.text('id'));
    }
    return valueM ?? (usual ?? CAR)[key];
  };
  return size(
    dimension('length', 'lengthM', 1000),
    dimension('width', 'widthM', 20),
    dimension('height', 'heightM', 20),
  );
}

/** Reads the vehicle types of a SUMO route or additional file. */
export function readSumoRoutes(text: string, file: string): SumoRoutes {
  const warnings = new Warnings(file);
  const routes: SumoRoutes = {
    sizes: new Map(),
    personTypes: new Map(),
    vehicles: 0,
    flows: 0,
    warnings: [],
  };
  readXml(text, file, {
    open(element) {
      const { name } = element;
      if (name === 'vType') {
        if (!element.optionalText('refId')) routes.sizes.set(element.text('id'), readSize(element, warnings));
      } else if (name === 'vehicle' || name === 'trip') routes.vehicles++;
      else if (name === 'flow') routes.flows++;
      else if (name === 'include') warnings.add('included files, not read', element.text('href'));
      else if (name === 'person' && element.optionalText('type')) {
        routes.personTypes.set(element.text('id'), element.text('type'));
      }
    },
  });
  return { ...routes, warnings: warnings.list() };
}
