import type { EChartsOption, LineSeriesOption } from 'echarts';
import type { Axis, Curve, Plot } from './plot.ts';

export interface PlotTheme {
  text: string;
  muted: string;
  grid: string;
  surface: string;
  series: readonly string[];
}

/** After Okabe and Ito: told apart with any kind of colour blindness. */
export const PLOT_THEMES = {
  light: {
    ...{ text: '#17202b', muted: '#556272', grid: '#e3e8ee', surface: '#ffffff' },
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#b8860b', '#56b4e9', '#5d3a9b', '#666666'],
  },
  dark: {
    ...{ text: '#e4eaf1', muted: '#9aa8b8', grid: '#27313e', surface: '#161d26' },
    series: ['#56b4e9', '#f0903a', '#2fc79a', '#e08cbd', '#f0e442', '#3b8fd0', '#b49bea', '#bbbbbb'],
  },
} satisfies Record<string, PlotTheme>;

export const PLOT_MARGINS = { left: 64, right: 16, top: 28, bottom: 40 };

const SAVED_MARGINS = { legend: { top: 10 }, 'x-title': { bottom: 22 } };

export const curveColor = ({ color }: Curve, index: number, theme: PlotTheme): string =>
  color === 'neutral' ? theme.text : theme.series[(color ?? index) % theme.series.length];

export const axisTitle = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);

export const formatTick = (value: number): string => String(Number(value.toPrecision(9))).replace('-', '−');

function axisOption(axis: Axis, theme: PlotTheme, nameGap: number): object {
  // An end that scrolls is at no round number.
  const isRound = (value = 0): boolean => value === Number(value.toPrecision(2));
  const ends = { showMinLabel: isRound(axis.min), showMaxLabel: isRound(axis.max) };
  return {
    type: axis.log ? 'log' : 'value',
    ...{ name: axisTitle(axis), nameLocation: 'middle', nameGap, nameMoveOverlap: false },
    ...{ min: axis.min ?? null, max: axis.max ?? null, scale: true },
    // A steady level would otherwise fill the chart with its last digit.
    minInterval: axis.unit === 'dBm' ? 0.5 : 0,
    nameTextStyle: { color: theme.muted, fontSize: 12 },
    axisLabel: { color: theme.muted, fontSize: 11, hideOverlap: true, formatter: formatTick, ...ends },
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: theme.grid } },
  };
}

/** One closed outline for each unbroken stretch, which works on a logarithmic axis too. */
function bandOutlines({ x, low = [], high = [] }: Curve): number[][][] {
  const outlines: number[][][] = [];
  let [lower, upper]: number[][][] = [[], []];
  for (let i = 0; i <= x.length; i++) {
    const [from, to] = [low[i] ?? null, high[i] ?? null];
    if (from !== null && to !== null) {
      lower.push([x[i], from]);
      upper.push([x[i], to]);
    } else if (lower.length > 0) {
      outlines.push([...lower, ...upper.reverse()]);
      [lower, upper] = [[], []];
    }
  }
  return outlines;
}

function bandSeries(curve: Curve, color: string): object {
  const outlines = bandOutlines(curve);
  const corners = outlines.flat();
  const extent = (axis: number): number[] =>
    corners.reduce(
      ([a, b], point) => [Math.min(a, point[axis]), Math.max(b, point[axis])],
      [Infinity, -Infinity],
    );
  return {
    ...{ type: 'custom', name: curve.name, color, silent: true, clip: true, z: 1, tooltip: { show: false } },
    data: corners.length > 0 ? [[...extent(0), ...extent(1)]] : [],
    encode: { x: [0, 1], y: [2, 3] },
    renderItem: (_: unknown, api: { coord(point: number[]): number[] }) => ({
      type: 'group',
      children: outlines.map((outline) => ({
        type: 'polygon',
        shape: { points: outline.map((point) => api.coord(point)) },
        style: { fill: color, opacity: 0.22 },
      })),
    }),
  };
}

function lineSeries({ name, x, y, style = 'line' }: Curve, color: string): LineSeriesOption {
  const marked = style === 'points' || style === 'line-points';
  // A point between two gaps has no line, and would not be seen.
  const isAlone = (i: number): boolean =>
    y[i] !== null && (y[i - 1] ?? null) === null && (y[i + 1] ?? null) === null;
  return {
    ...{ type: 'line', name, color, z: 2, emphasis: { disabled: true } },
    data: x.map((at, i) => (!marked && isAlone(i) ? { value: [at, y[i]], symbol: 'circle' } : [at, y[i]])),
    symbol: marked ? 'circle' : 'none',
    symbolSize: marked ? 6 : 3,
    lineStyle: { width: style === 'points' ? 0 : 1.5, type: style === 'dashed' ? 'dashed' : 'solid' },
  };
}

/** In pixels. A character's width is that of a wide font. */
const LEGEND = { rowHeight: 20, gap: 8, icon: 23, margin: 18, character: 7, maxCharacters: 32 };

const legendName = (name: string): string =>
  name.length > LEGEND.maxCharacters ? `${name.slice(0, LEGEND.maxCharacters - 1)}…` : name;

/** A legend wraps, and the chart must make room for it. */
function legendRows({ curves }: Plot, width: number): number {
  let [rows, used] = [1, LEGEND.margin];
  for (const { name } of curves) {
    const item = LEGEND.icon + LEGEND.character * legendName(name).length + LEGEND.gap;
    if (used + item > width) [rows, used] = [rows + 1, LEGEND.margin];
    used += item;
  }
  return rows;
}

/** Tooltips are drawn as text on the canvas, so that a name can never become markup. */
export function plotOption(
  plot: Plot,
  theme: PlotTheme,
  width: number,
  without?: 'legend' | 'x-title',
): EChartsOption {
  const colorOf = (curve: Curve, i: number): string => curveColor(curve, i, theme);
  const margins = {
    ...PLOT_MARGINS,
    top: PLOT_MARGINS.top + LEGEND.rowHeight * (legendRows(plot, width) - 1),
    ...(without && SAVED_MARGINS[without]),
  };
  const lines = plot.curves.map((curve, i) => lineSeries(curve, colorOf(curve, i)));
  const bands = plot.curves.flatMap((curve, i) => (curve.low ? [bandSeries(curve, colorOf(curve, i))] : []));
  const unit = plot.y.unit ? ` ${plot.y.unit}` : '';
  return {
    animation: false,
    textStyle: { fontFamily: 'system-ui, sans-serif' },
    grid: { ...margins, outerBoundsMode: 'none' },
    legend: {
      ...{
        show: lines.length > 1 && without !== 'legend',
        itemGap: LEGEND.gap,
        top: 0,
        right: 8,
        itemHeight: 8,
        itemWidth: 18,
      },
      textStyle: { color: theme.text, fontSize: 12 },
      data: plot.curves.map(({ name, style }) => ({
        name,
        itemStyle: { opacity: style?.endsWith('points') ? 1 : 0 },
      })),
      formatter: legendName,
    },
    tooltip: {
      ...{ trigger: 'axis', renderMode: 'richText', confine: true },
      ...{
        backgroundColor: theme.surface,
        borderColor: theme.grid,
        textStyle: { color: theme.text, fontSize: 12 },
      },
      valueFormatter: (value) =>
        typeof value === 'number' ? formatTick(Number(value.toPrecision(4))) + unit : '–',
    },
    xAxis: axisOption(without === 'x-title' ? { ...plot.x, label: '', unit: '' } : plot.x, theme, 24),
    yAxis: axisOption(plot.y, theme, 48),
    series: [...lines, ...bands] as EChartsOption['series'],
  };
}
