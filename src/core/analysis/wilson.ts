const Z_95 = 1.959963984540054;

/** Wilson's 95 % interval for a share, from independent trials. */
export function wilsonInterval(count: number, trials: number): [number, number] {
  const z2 = Z_95 * Z_95;
  const middle = (count + z2 / 2) / (trials + z2);
  const half = (Z_95 * Math.sqrt((count * (trials - count)) / trials + z2 / 4)) / (trials + z2);
  return [count === 0 ? 0 : middle - half, count === trials ? 1 : middle + half];
}
