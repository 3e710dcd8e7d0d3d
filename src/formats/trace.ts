import type { Point } from '../core/scenario/scene-schema.ts';
import type { MetricFrame } from './frame.ts';
import type { SourceMap } from './source-map.ts';

export interface Size {
  lengthM: number;
  widthM: number;
  heightM: number;
}

export interface Sample {
  timeS: number;
  /** The index of its time step among those of the trace. */
  step: number;
  /** The middle of the front bumper, in the trace's own frame. */
  front: Point;
  /** Clockwise from the north of the simulation's grid. */
  angleDeg?: number;
  speedMps?: number;
}

export interface Track {
  id: string;
  kind: 'vehicle' | 'person';
  type?: string;
  /** Where the trace itself states it. */
  size?: Size;
  /** In order of time. */
  samples: Sample[];
}

/** What a traffic reader gives. */
export interface Trace {
  file: string;
  geographic: boolean;
  tracks: Track[];
  steps: number;
  /** From a position receiver: `front` is then its antenna, which is taken as the vehicle's centre. */
  recorded?: boolean;
  /** The files that the trace says it was simulated from, as it spells them. */
  netFile?: string;
  typeFiles: string[];
  /** The frame and the scenery of a trace that brings its own, and so needs no network. */
  own?: SourceMap & { frame: MetricFrame };
  warnings: string[];
}

export function* frontsOf(trace: Trace): Generator<Point> {
  for (const track of trace.tracks) for (const sample of track.samples) yield sample.front;
}
