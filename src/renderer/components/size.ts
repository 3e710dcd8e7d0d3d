import { onMounted, onScopeDispose, reactive, type Ref } from 'vue';

export interface Size {
  width: number;
  height: number;
}

export function useSize(element: Readonly<Ref<Element | null>>): Size {
  const size = reactive({ width: 0, height: 0 });
  const observer = new ResizeObserver(([{ contentRect }]) => {
    Object.assign(size, { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) });
  });
  onMounted(() => element.value && observer.observe(element.value));
  onScopeDispose(() => observer.disconnect());
  return size;
}

/** A cleared canvas of that size, drawn on in CSS pixels. Undefined while there is nothing to draw on. */
export function freshContext(
  canvas: HTMLCanvasElement | null,
  size: Size,
): CanvasRenderingContext2D | undefined {
  const context = canvas?.getContext('2d');
  if (!canvas || !context || size.width === 0 || size.height === 0) return undefined;
  const [width, height] = [size.width, size.height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}
