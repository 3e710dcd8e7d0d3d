import { download } from '../bench/files.ts';

const TITLE_PIXELS = 32;
const REVOKE_MS = 60_000;

/** Saves the canvases inside an element as they lie, under a title. */
export function savePng(element: Element, title: string, fileName: string): void {
  const box = element.getBoundingClientRect();
  const style = getComputedStyle(element);
  const picture = document.createElement('canvas');
  picture.width = Math.round(box.width * devicePixelRatio);
  picture.height = Math.round((box.height + TITLE_PIXELS) * devicePixelRatio);
  const context = picture.getContext('2d');
  if (!context) return;
  context.fillStyle = style.getPropertyValue('--surface');
  context.fillRect(0, 0, picture.width, picture.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { fillStyle: style.color, font: `600 14px ${style.fontFamily}` });
  context.fillText(title, 12, 22, box.width - 24);
  for (const canvas of element.querySelectorAll('canvas')) {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    context.drawImage(canvas, left - box.left, top - box.top + TITLE_PIXELS, width, height);
  }
  picture.toBlob((blob) => {
    if (!blob) return;
    const url = URL.createObjectURL(blob);
    download(url, fileName);
    setTimeout(() => URL.revokeObjectURL(url), REVOKE_MS);
  });
}
