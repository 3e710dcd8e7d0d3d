import type { Building, Point, Scene } from '../../core/scenario/scene-schema.ts';
import { orientedRing, signedArea } from '../../core/scene/polygon.ts';
import { MAX_COORDINATE_M, type Transform } from '../../formats/frame.ts';
import type { MapFeatures } from '../../formats/source-map.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { Warnings } from '../../formats/warnings.ts';
import { stripOutline } from './strip.ts';

export type Scenery = Pick<Scene, 'buildings' | 'vegetation' | 'trees' | 'poles' | 'roads'>;

const MIN_AREA_M2 = 0.01;

const toCm = ([x, y]: Point): Point => [roundTo(x, 2), roundTo(y, 2)];
const isPlaced = (point: Point): boolean => point.every((metres) => Math.abs(metres) < MAX_COORDINATE_M);

function cleanRing(points: Point[], counterClockwise: boolean): Point[] | undefined {
  const ring = points.every(isPlaced) ? orientedRing(points.map(toCm), counterClockwise) : [];
  return ring.length > 0 && Math.abs(signedArea(ring)) >= MIN_AREA_M2 ? ring : undefined;
}

function cleanLine(points: Point[]): Point[] | undefined {
  const line = points.map(toCm).filter(([x, y], i, all) => x !== all[i - 1]?.[0] || y !== all[i - 1][1]);
  return line.length > 1 && line.every(isPlaced) ? line : undefined;
}

/** Two walls in one place would each scatter, and double the power. The more detailed building stays. */
function separateDuplicates(
  all: Building[],
  warnings: Warnings,
): { buildings: Building[]; duplicates: Building[] } {
  const byCorners = new Map<string, Building>();
  const duplicates: Building[] = [];
  for (const building of all) {
    const corners = building.outline.map(String).sort().join(' ');
    const twin = byCorners.get(corners);
    const wins =
      !twin || (building.courtyards.length - twin.courtyards.length || building.heightM - twin.heightM) > 0;
    if (wins) byCorners.set(corners, building);
    if (twin) duplicates.push(wins ? twin : building);
  }
  for (const { id = '' } of duplicates)
    warnings.add('buildings with the same outline as another, left out', id);
  return { buildings: [...byCorners.values()], duplicates };
}

/** A map's features in the scene's metres, to the centimetre. Roofs and duplicates are set apart. */
export function projectFeatures(
  features: MapFeatures,
  toScene: Transform,
  warnings: Warnings,
): { scenery: Scenery; roofs: Building[]; duplicates: Building[] } {
  function keep<From extends { id?: string }, To>(
    items: From[],
    convert: (item: From) => To | undefined,
  ): To[] {
    return items.flatMap((item) => {
      const converted = convert(item);
      if (!converted)
        warnings.add('shapes without extent or too far away to project, left out', item.id ?? '');
      return converted ? [converted] : [];
    });
  }
  const building = (item: Building): Building | undefined => {
    const outline = cleanRing(item.outline.map(toScene), true);
    const holes = item.courtyards.map((ring) => ({ id: item.id, ring }));
    const courtyards = keep(holes, ({ ring }) => cleanRing(ring.map(toScene), false));
    return outline && { ...item, outline, courtyards };
  };
  const spot = <Item extends { position: Point }>(item: Item): Item | undefined => {
    const position = toCm(toScene(item.position));
    return isPlaced(position) ? { ...item, position } : undefined;
  };

  const areas = keep(features.vegetation, (item) => {
    const outline = cleanRing(item.outline.map(toScene), true);
    return outline && { ...item, outline };
  });
  const strips = keep(features.strips, ({ centerline, widthM, ...item }) => {
    const line = cleanLine(centerline.map(toScene));
    const outline = line && cleanRing(stripOutline(line, widthM), true);
    return outline && { ...item, outline };
  });
  const roads = keep(features.roads, (item) => {
    const centerline = cleanLine(item.centerline.map(toScene));
    return centerline && { ...item, centerline };
  });
  const { buildings, duplicates } = separateDuplicates(keep(features.buildings, building), warnings);
  const scenery = {
    buildings,
    vegetation: [...areas, ...strips],
    trees: keep(features.trees, spot),
    poles: keep(features.poles, spot),
    roads,
  };
  return { scenery, roofs: keep(features.roofs, building), duplicates };
}
