/** A chart as data, so that the app and the reports draw the same one. Null leaves a gap. */
export interface Plot {
  title: string;
  x: Axis;
  y: Axis;
  curves: Curve[];
}

export interface Axis {
  label: string;
  unit?: string;
  min?: number;
  max?: number;
  log?: boolean;
}

export interface Curve {
  name: string;
  x: number[];
  y: (number | null)[];
  /** A band round the curve: a range, or a confidence interval. */
  low?: (number | null)[];
  high?: (number | null)[];
  style?: 'line' | 'dashed' | 'points' | 'line-points';
  /** A place in the palette, or the text's colour. Default: the curve's own place. */
  color?: number | 'neutral';
}
