import { InputError } from '../../core/input-error.ts';
import type { Point, Road } from '../../core/scenario/scene-schema.ts';
import type { MetricFrame } from '../frame.ts';
import { OSM_ATTRIBUTION, noFeatures, type SourceMap } from '../source-map.ts';
import { roundTo } from '../text/number.ts';
import { readXml, type XmlElement } from '../xml/read.ts';
import { mentionsOsm, readLocation, readPoints } from './common.ts';

const DEFAULT_LANE_WIDTH_M = 3.2;
const MAX_VEHICLE_CLASSES = 100;
const NOT_FOR_CARS = /^(pedestrian|bicycle|tram|rail\w*|ship|subway|cable_car|scooter|wheelchair)$/;

export interface SumoNet extends SourceMap {
  frame: MetricFrame;
}

function isDrivable(lane: XmlElement): boolean {
  const allowed = lane.optionalText('allow')?.split(/\s+/, MAX_VEHICLE_CLASSES);
  return lane.optionalText('disallow') !== 'all' && !allowed?.every((name) => NOT_FOR_CARS.test(name));
}

function roadOf(id: string, lanes: XmlElement[]): Road {
  const widthsM = lanes.map((lane) => lane.optionalNumber('width', 100) ?? DEFAULT_LANE_WIDTH_M);
  const widthM = widthsM.reduce((sum, laneM) => sum + (laneM > 0 ? laneM : DEFAULT_LANE_WIDTH_M), 0);
  const right = readPoints(lanes[(lanes.length - 1) >> 1], 'shape');
  const left = readPoints(lanes[lanes.length >> 1], 'shape');
  const between = ([x, y]: Point, i: number): Point => [(x + left[i][0]) / 2, (y + left[i][1]) / 2];
  const centerline = left.length === right.length ? right.map(between) : right;
  return { id: id.slice(0, 180), widthM: Math.min(roundTo(widthM, 2), 200), centerline };
}

/** Reads a SUMO network: its place on Earth, and a road for each edge. */
export function readSumoNet(text: string, file: string): SumoNet {
  const features = noFeatures();
  let frame: MetricFrame | undefined;
  let attribution: string | undefined;
  let edgeId: string | undefined;
  let lanes: XmlElement[] = [];
  readXml(text, file, {
    comment(comment) {
      if (mentionsOsm(comment)) attribution = OSM_ATTRIBUTION;
    },
    open(element) {
      if (element.name === 'location') frame = readLocation(element);
      else if (element.name === 'lane' && isDrivable(element)) lanes.push(element);
      else if (element.name === 'edge') {
        edgeId = (element.optionalText('function') ?? 'normal') === 'normal' ? element.text('id') : undefined;
        lanes = [];
      }
    },
    close(name) {
      if (name === 'edge' && edgeId && lanes.length > 0) features.roads.push(roadOf(edgeId, lanes));
    },
  });
  if (!frame) throw new InputError('the network has no <location>; write it again with netconvert', { file });
  return { file, frame, inNetworkFrame: true, features, attribution, warnings: [] };
}
