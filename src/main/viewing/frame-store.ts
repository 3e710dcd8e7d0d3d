import type { FrameRow } from '../../formats/run/frame-row.ts';

const FIRST_CAPACITY = 4096;
export const BUCKET_BYTES = 40;

export interface TimeRange {
  fromS?: number;
  toS?: number;
}

/**
 * One link's frames for charts, in bounded memory. A bucket is one frame until they are all
 * used; then neighbours are merged, keeping the counts, the sums and the extremes.
 */
export class FrameStore {
  length = 0;
  frames = 0;
  framesPerBucket = 1;
  endS = -Infinity;
  /** While the newest frame received has no number, nothing tells of lost ones. */
  lossUnknown = false;
  /** Of each bucket's first frame. */
  timeS = new Float64Array(0);
  distanceM = new Float32Array(0);
  /** Frames received up to each bucket's end. */
  receivedSoFar = new Float64Array(0);
  /** How many RSSI values each bucket has. */
  levels = new Float32Array(0);
  meanRssiDbm = new Float32Array(0);
  minRssiDbm = new Float32Array(0);
  maxRssiDbm = new Float32Array(0);
  expectedDbm = new Float32Array(0);

  /** `maxBuckets` is even. */
  constructor(
    private readonly txPowerDbm: number,
    private readonly maxBuckets: number,
  ) {}

  add(timeS: number, row: FrameRow): void {
    if (this.frames % this.framesPerBucket === 0) this.begin(timeS, row);
    const i = this.length - 1;
    this.frames++;
    this.endS = timeS;
    if (!row.received) return;
    this.receivedSoFar[i]++;
    this.lossUnknown = Number.isNaN(row.seq);
    if (!Number.isNaN(row.rssiDbm)) this.addLevels(i, 1, row.rssiDbm, row.rssiDbm, row.rssiDbm);
  }

  /** The buckets that begin in a range, as [first, end). */
  bucketsIn({ fromS = -Infinity, toS = Infinity }: TimeRange): [number, number] {
    const first = this.countWhile((timeS) => timeS < fromS);
    return [
      first,
      Math.max(
        first,
        this.countWhile((timeS) => timeS <= toS),
      ),
    ];
  }

  sentIn(first: number, end: number): number {
    return (
      Math.min(this.frames, end * this.framesPerBucket) - Math.min(this.frames, first * this.framesPerBucket)
    );
  }

  receivedIn(first: number, end: number): number {
    return (this.receivedSoFar[end - 1] ?? 0) - (this.receivedSoFar[first - 1] ?? 0);
  }

  private countWhile(holds: (timeS: number) => boolean): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(this.timeS[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private begin(timeS: number, { distanceM, meanGainDb }: FrameRow): void {
    if (this.length === this.maxBuckets) this.fold();
    else if (this.length === this.timeS.length) this.grow();
    const i = this.length++;
    this.timeS[i] = timeS;
    this.distanceM[i] = distanceM;
    this.expectedDbm[i] = this.txPowerDbm + meanGainDb;
    this.receivedSoFar[i] = i > 0 ? this.receivedSoFar[i - 1] : 0;
    this.levels[i] = this.meanRssiDbm[i] = 0;
    this.minRssiDbm[i] = Infinity;
    this.maxRssiDbm[i] = -Infinity;
  }

  private addLevels(i: number, count: number, mean: number, min: number, max: number): void {
    if (count === 0) return;
    this.levels[i] += count;
    this.meanRssiDbm[i] += ((mean - this.meanRssiDbm[i]) * count) / this.levels[i];
    this.minRssiDbm[i] = Math.min(this.minRssiDbm[i], min);
    this.maxRssiDbm[i] = Math.max(this.maxRssiDbm[i], max);
  }

  private fold(): void {
    const { timeS, distanceM, expectedDbm, levels, meanRssiDbm, minRssiDbm, maxRssiDbm, receivedSoFar } =
      this;
    this.length /= 2;
    this.framesPerBucket *= 2;
    const columns = [timeS, distanceM, expectedDbm, levels, meanRssiDbm, minRssiDbm, maxRssiDbm];
    for (let i = 0; i < this.length; i++) {
      const second = 2 * i + 1;
      this.addLevels(2 * i, levels[second], meanRssiDbm[second], minRssiDbm[second], maxRssiDbm[second]);
      receivedSoFar[i] = receivedSoFar[second];
    }
    for (const column of columns) for (let i = 0; i < this.length; i++) column[i] = column[2 * i];
  }

  private grow(): void {
    const capacity = Math.min(this.maxBuckets, Math.max(FIRST_CAPACITY, 4 * this.length));
    for (const name of ['timeS', 'receivedSoFar'] as const) {
      const column = new Float64Array(capacity);
      column.set(this[name]);
      this[name] = column;
    }
    for (const name of [
      'distanceM',
      'levels',
      'meanRssiDbm',
      'minRssiDbm',
      'maxRssiDbm',
      'expectedDbm',
    ] as const) {
      const column = new Float32Array(capacity);
      column.set(this[name]);
      this[name] = column;
    }
  }
}
