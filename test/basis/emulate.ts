import { Channel } from '../../src/core/channel.ts';
import { createConvolver } from '../../src/core/signal/convolver.ts';
import { quantiseBasis, quantiseFrame } from '../../src/formats/stream/fixed-point.ts';
import { errorsDb, exactOutput, toneSamples } from './truth.ts';

/** A link's whole chain, for any one region of endless tones. */
export function emulator(scenario) {
  const channel = new Channel(scenario);
  const { design } = channel;
  const { regionSamples, sampleRateHz, taps } = design;
  const basis = quantiseBasis(channel.basis.functions);
  const convolver = createConvolver(basis, taps, design.maxDopplerHz / sampleRateHz, design.errorTargetDb);

  function output(region, tones) {
    const frame = channel.compute(region);
    quantiseFrame(frame, design.coefficientBits);
    const start = region * regionSamples - frame.commonDelaySamples - taps;
    const input = { start, pairs: toneSamples(tones, sampleRateHz, start, regionSamples + taps) };
    const result = { start: region * regionSamples, pairs: new Float32Array(2 * regionSamples) };
    convolver.apply(frame, input, result);
    return result.pairs;
  }

  /** Against the formula for `paths`, by default all that the scenario lists. */
  function errors(region, tones, paths = scenario.links[0].channel.paths) {
    const { drift } = scenario.links[0].channel;
    const expected = exactOutput(paths, drift, tones, design, region * regionSamples, regionSamples);
    return errorsDb(output(region, tones), expected);
  }

  return { channel, design, output, errors };
}

/** With FADEBENCH_FIGURES set, prints the errors that docs/method.md quotes. */
export function report(name, errors) {
  if (!process.env.FADEBENCH_FIGURES) return;
  const figures = Object.entries(errors).map(([kind, db]) => `${kind} ${db.toFixed(1)} dB`);
  process.stdout.write(`${name}: ${figures.join(', ')}\n`);
}
