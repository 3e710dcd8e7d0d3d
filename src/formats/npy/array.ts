/** Numbers with a name and a shape. The last index runs fastest, and complex values are I,Q pairs. */
export interface NamedArray {
  name: string;
  shape: number[];
  values: Float64Array | Float32Array | Int32Array;
  complex?: boolean;
}
