const TEXTS_PER_CANVAS = 200;

let context: OffscreenCanvasRenderingContext2D | null = null;
let measured = 0;

/**
 * Chromium keeps the shape of every text that a canvas has measured until that canvas is painted. ECharts measures
 * on one that never is, and a scrolling axis has new labels at every frame, so the canvas is replaced now and then.
 */
export function measureText(text: string, font = '12px sans-serif'): { width: number } {
  if (measured++ % TEXTS_PER_CANVAS === 0) context = new OffscreenCanvas(1, 1).getContext('2d');
  if (!context) return { width: 0 };
  context.font = font;
  return context.measureText(text);
}
