import { cpus } from 'node:os';
import { benchConvolution } from './convolution.ts';
import { feed } from './feed.ts';
import { largeMap } from './large-map.ts';
import { longRecord } from './long-record.ts';
import { estimation, studies } from './estimation.ts';
import { measureSensitivity } from './modem.ts';
import { benchPaths } from './paths.ts';
import { scaling } from './scaling.ts';
import { atLeast, atMost, figure, type Section } from './section.ts';
import { threads } from './threads.ts';
import { usrpStream } from './usrp-stream.ts';
import { benchWholeRun } from './whole-run.ts';

export type { Section };

const SENSITIVITY_FRAMES = 500;

export const describeMachine = (): string =>
  `${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${process.platform}, Node ${process.versions.node}`;

const paths: Section = {
  async measure() {
    const values = benchPaths();
    const { street, literal, dense, densest, speedup } = values;
    const figures = [
      figure(`A region of ${street.minPaths} paths or more`, street.usPerRegion, ' µs'),
      figure('  by the literal method', literal.usPerRegion, ' µs'),
      atLeast('  speed over the literal method', speedup, 10, '×'),
      ...[dense, densest].map((load) =>
        atLeast(`${load.minPaths} paths, over real time`, load.realTimeFactor, 1, '×'),
      ),
    ];
    return { values, figures };
  },
};

const convolution: Section = {
  async measure() {
    const values = benchConvolution();
    const { taps, samplesPerS, relaxedSamplesPerS, fastFadingSamplesPerS, gnuRadio, leftOut } = values;
    const ours = figure(`Time-variant convolution, ${taps} taps`, samplesPerS / 1e6, ' MS/s');
    const others = [
      ...(relaxedSamplesPerS ? [figure('  with relaxed SIMD', relaxedSamplesPerS / 1e6, ' MS/s')] : []),
      figure('  at 22 kHz of Doppler shift', fastFadingSamplesPerS / 1e6, ' MS/s'),
    ];
    if (!gnuRadio)
      return { values, figures: [ours, { what: '  left out', value: String(leftOut) }, ...others] };
    const beside = (block: string, speed: number, least: number): ReturnType<typeof figure> =>
      atLeast(
        `  over GNU Radio's ${block} (${(speed / 1e6).toPrecision(3)} MS/s)`,
        samplesPerS / speed,
        least,
        '×',
      );
    const fading = beside('selective_fading_model', gnuRadio.fadingModelSamplesPerS, 30);
    return {
      values,
      figures: [ours, fading, beside('static fir_filter_ccc', gnuRadio.firFilterSamplesPerS, 1), ...others],
    };
  },
};

const run: Section = {
  async measure() {
    const values = await benchWholeRun();
    const figures = [
      atMost('Paced run of crossing: processor', values.cores, 1, ' cores'),
      atMost('  peak memory', values.peakMemoryMb, 300, ' MB'),
      figure('  late regions', values.lateRegions, ''),
      ...Object.entries(values.sendDelayMs ?? {}).map(([name, ms]) =>
        figure(`  send delay, ${name}`, ms, ' ms'),
      ),
    ];
    return { values, figures };
  },
};

const sensitivity: Section = {
  onRequest: true,
  async measure() {
    const values = measureSensitivity(SENSITIVITY_FRAMES);
    const figures = values.map(({ rateMbps, measuredDbm, requiredDbm }) =>
      atMost(`Modem sensitivity at ${rateMbps} Mbit/s`, measuredDbm, requiredDbm, ' dBm'),
    );
    return { values, figures };
  },
};

export const SECTIONS = {
  paths,
  convolution,
  run,
  scaling,
  map: largeMap,
  threads,
  usrp: usrpStream,
  feed,
  record: longRecord,
  estimation,
  studies,
  sensitivity,
};
