import { type Bounded, colorAt, type Heatmap, HEATMAP_BACKGROUND, RAMP, shareOf } from '../../api/heatmap.ts';
import { axisTitle, formatTick, type PlotTheme } from '../../api/plot-option.ts';
import { ticksOf } from '../../api/ticks.ts';
import type { Size } from '../components/size.ts';

const MARGINS = { left: 56, right: 72, top: 10, bottom: 38 };
const BAR = { gap: 8, width: 9 };

function pictureOf({ columns, level }: Heatmap): OffscreenCanvas | undefined {
  const height = columns.find(Boolean)?.length;
  if (!height) return undefined;
  const image = new ImageData(columns.length, height);
  columns.forEach((column, left) =>
    column?.forEach((value, row) => {
      if (value === null || value < level.min) return;
      image.data.set(
        [...colorAt(shareOf(level, value)), 255],
        4 * ((height - 1 - row) * columns.length + left),
      );
    }),
  );
  const picture = new OffscreenCanvas(image.width, image.height);
  picture.getContext('2d')?.putImageData(image, 0, 0);
  return picture;
}

export function drawHeatmap(
  context: CanvasRenderingContext2D,
  size: Size,
  map: Heatmap,
  theme: PlotTheme,
): void {
  const { left, top } = MARGINS;
  const [width, height] = [size.width - left - MARGINS.right, size.height - top - MARGINS.bottom];
  if (width <= 0 || height <= 0) return;
  const [across, up] = [
    (x: number) => left + width * shareOf(map.x, x),
    (axis: Bounded, y: number) => top + height * (1 - shareOf(axis, y)),
  ];

  context.fillStyle = HEATMAP_BACKGROUND;
  context.fillRect(left, top, width, height);
  const picture = pictureOf(map);
  const [from, to] = (map.extent ?? [map.x.min, map.x.max]).map(across);
  context.save();
  context.rect(left, top, width, height);
  context.clip();
  context.imageSmoothingEnabled = false;
  if (picture) context.drawImage(picture, from, top, to - from, height);
  context.restore();

  const bar = context.createLinearGradient(0, top + height, 0, top);
  RAMP.forEach((color, i) => bar.addColorStop(i / (RAMP.length - 1), `rgb(${color.join(' ')})`));
  context.fillStyle = bar;
  context.fillRect(left + width + BAR.gap, top, BAR.width, height);

  Object.assign(context, {
    fillStyle: theme.muted,
    font: '11px system-ui, sans-serif',
    textBaseline: 'middle',
  });
  const label = (text: string, x: number, y: number, textAlign: CanvasTextAlign): void =>
    Object.assign(context, { textAlign }).fillText(text, x, y);
  for (const x of ticksOf(map.x, width / 50)) label(formatTick(x), across(x), top + height + 11, 'center');
  for (const y of ticksOf(map.y, height / 26)) label(formatTick(y), left - 5, up(map.y, y), 'right');
  const barRight = left + width + BAR.gap + BAR.width;
  for (const y of ticksOf(map.level, height / 30))
    label(formatTick(y), barRight + 3, up(map.level, y), 'left');
  context.font = '12px system-ui, sans-serif';
  label(axisTitle(map.x), left + width / 2, size.height - 11, 'center');
  context.rotate(-Math.PI / 2);
  label(axisTitle(map.y), -top - height / 2, 11, 'center');
  label(axisTitle(map.level), -top - height / 2, size.width - 9, 'center');
}
