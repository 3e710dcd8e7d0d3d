import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { PathSet } from '../../src/core/propagation/path-set.ts';
import { LIGHT_MPS, range, WAVELENGTH_M } from './support.ts';

const BLEND = 0.7;

function referencePath(point, antennas, baseM) {
  let [lengthM, rateMps] = [0, 0];
  for (const { x, y, z, vx, vy } of antennas) {
    const legM = Math.hypot(x - point.x, y - point.y, z - point.z);
    lengthM += legM;
    rateMps += legM > 0 ? ((x - point.x) * vx + (y - point.y) * vy) / legM : 0;
  }
  const amplitude = point.amplitude + BLEND * point.change;
  const phase = 2 * Math.PI * (point.cycles - lengthM / WAVELENGTH_M);
  return {
    re: amplitude * Math.cos(phase),
    im: amplitude * Math.sin(phase),
    delayNs: (1e9 * (lengthM - baseM)) / LIGHT_MPS,
    dopplerHz: -rateMps / WAVELENGTH_M,
  };
}

test.each([
  [1, 0],
  [7, 0],
  [1000, 0],
  [1001, 5.8e6],
])('the kernel traces %d paths, %d m from the origin, as plain arithmetic does', (count, originM) => {
  const random = new Random('trace', count);
  const place = () => ({
    x: originM + random.uniform(-400, 400),
    y: originM + random.uniform(-400, 400),
    z: random.uniform(0, 6),
  });
  const antennas = [0, 1].map(() => ({
    ...place(),
    vx: random.uniform(-50, 50),
    vy: random.uniform(-50, 50),
  }));
  const [tx, rx] = antennas;
  const baseM = Math.hypot(rx.x - tx.x, rx.y - tx.y, rx.z - tx.z);
  const points = range(0, count).map((i) => ({
    ...(i === 5 ? tx : place()),
    amplitude: random.uniform(0.5, 1),
    change: random.uniform(-0.5, 0.5),
    cycles: random.uniform(),
  }));

  const { workspace, gains, excessDelaysNs, dopplersHz } = new PathSet(count);
  const plane = 4 * Math.ceil(count / 4);
  const [link, positions, weights] = [workspace.f64(12), workspace.f64(3 * plane), workspace.f32(3 * plane)];
  link.set([...antennas.flatMap(({ x, y, z, vx, vy }) => [x, y, z, vx, vy]), 1 / WAVELENGTH_M, baseM]);
  points.forEach(({ x, y, z, amplitude, change, cycles }, i) => {
    [x, y, z].forEach((value, k) => (positions[k * plane + i] = value));
    [amplitude, change, cycles].forEach((value, k) => (weights[k * plane + i] = value));
  });
  const offsets = (...arrays) => arrays.map(({ byteOffset }) => byteOffset);
  const { tracePaths, turnGains } = workspace.kernels;
  tracePaths(count, ...offsets(link, positions), plane, ...offsets(gains, excessDelaysNs, dopplersHz));
  turnGains(count, ...offsets(workspace.f32(1).fill(BLEND), weights), plane, gains.byteOffset);

  points.forEach((point, i) => {
    const { re, im, delayNs, dopplerHz } = referencePath(point, antennas, baseM);
    expect(Math.hypot(gains[2 * i] - re, gains[2 * i + 1] - im)).toBeLessThan(2e-5);
    expect(Math.abs(excessDelaysNs[i] - delayNs)).toBeLessThan(1e-3);
    expect(Math.abs(dopplersHz[i] - dopplerHz)).toBeLessThan(1e-3);
  });
});
