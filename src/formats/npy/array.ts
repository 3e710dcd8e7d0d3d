/** Numbers with a name and a shape. The last index runs fastest, and complex values are I,Q pairs. */
export interface NamedArray {
  name: string;
  shape: number[];
  values: Float64Array | Float32Array | Int32Array;
  complex?: boolean;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
