import { crc32, deflateSync } from 'node:zlib';
import { colorAt, type Heatmap, HEATMAP_BACKGROUND, shareOf } from '../../api/heatmap.ts';
import { axisTitle, formatTick } from '../../api/plot-option.ts';
import { ticksOf } from '../../api/ticks.ts';
import { type Html, html } from '../reports/html.ts';

const BOX = { left: 54, top: 6, width: 206, height: 190 };
const SIZE = { width: 320, height: 234 };
const BAR = { left: 266, width: 8 };
const TICKS = 5;

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** An RGBA PNG as a data URL. A share of null is clear. */
function picture(width: number, height: number, shareAt: (x: number, y: number) => number | null): string {
  const stride = 1 + 4 * width;
  const pixels = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const share = shareAt(x, height - 1 - y);
      if (share !== null && share >= 0) pixels.set([...colorAt(share), 255], y * stride + 1 + 4 * x);
    }
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const chunks = [chunk('IHDR', header), chunk('IDAT', deflateSync(pixels)), chunk('IEND', new Uint8Array())];
  return `data:image/png;base64,${Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]).toString('base64')}`;
}

function heatmapFigure({ title, x, y, level, columns }: Heatmap): Html {
  const { left, top, width, height } = BOX;
  const cells = picture(columns.length, columns[0]?.length ?? 1, (column, row) => {
    const value = columns[column]?.[row] ?? null;
    return value === null ? null : shareOf(level, value);
  });
  const image = (href: string, from: number, across: number): Html =>
    html`<image href="${href}" x="${from}" y="${top}" width="${across}" height="${height}" preserveAspectRatio="none" style="image-rendering: pixelated" />`;
  const text = (label: string, atX: number, atY: number, anchor: string, turn = 0): Html =>
    html`<text transform="translate(${atX} ${atY}) rotate(${turn})" text-anchor="${anchor}" dy="0.35em">${label}</text>`;
  const up = (axis: Heatmap['y'], value: number): number => top + height * (1 - shareOf(axis, value));
  const parts = [
    html`<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${HEATMAP_BACKGROUND}" />`,
    image(cells, left, width),
    image(
      picture(1, 64, (_, row) => row / 63),
      BAR.left,
      BAR.width,
    ),
    ticksOf(x, TICKS).map((tick) =>
      text(formatTick(tick), left + width * shareOf(x, tick), top + height + 10, 'middle'),
    ),
    ticksOf(y, TICKS).map((tick) => text(formatTick(tick), left - 4, up(y, tick), 'end')),
    ticksOf(level, TICKS).map((tick) =>
      text(formatTick(tick), BAR.left + BAR.width + 3, up(level, tick), 'start'),
    ),
    text(axisTitle(x), left + width / 2, SIZE.height - 10, 'middle'),
    text(axisTitle(y), 7, top + height / 2, 'middle', -90),
    text(axisTitle(level), SIZE.width - 14, top + height / 2, 'middle', -90),
  ];
  const svg = html`<svg viewBox="0 0 ${SIZE.width} ${SIZE.height}" role="img" aria-label="${title}" font-size="11" fill="#556272">${parts}</svg>`;
  return html`<figure style="flex: 1"><figcaption style="font-size: 12px">${title}</figcaption>${svg}</figure>`;
}

/** Maps side by side, for a report. */
export const heatmapRow = (maps: readonly Heatmap[]): Html =>
  html`<div style="display: flex">${maps.map(heatmapFigure)}</div>`;
