import type { CoefficientFrame } from '../../core/basis/frame.ts';
import { Converters } from '../../core/fpga/converters.ts';
import type { Core } from '../../core/fpga/core.ts';
import { CoreModel } from '../../core/fpga/model.ts';
import { type CoreBuild, limitsOf, misfit } from '../../core/fpga/sizes.ts';
import { Random } from '../../core/math/random.ts';
import { addThermalNoise } from '../../core/signal/noise.ts';
import { basisFromWords } from '../../formats/stream/fixed-point.ts';
import type { Setup } from '../../formats/stream/messages.ts';
import type { Exchange } from '../radios/sample-port.ts';
import { type LinkKind, RadioLink, setupProblem } from '../radios/virtual/radio-link.ts';
import { SimulatedCore } from './simulator.ts';

/** A link of the virtual radio whose signal goes through the FPGA's core. */
class CoreLink extends RadioLink {
  private converters: Converters | undefined;

  constructor(
    asked: Setup,
    socketDatagrams: number,
    private readonly core: Core,
  ) {
    super(asked, socketDatagrams);
  }

  override async process(exchange: Exchange): Promise<Float32Array> {
    const { link, input, outputStart, outputSamples, noiseFigureDb, seed } = exchange;
    const { setup, core } = this;
    this.converters ??= new Converters(core, setup, basisFromWords(this.words, setup.dimensions));
    const output = { start: outputStart, pairs: new Float32Array(2 * outputSamples) };
    await this.converters.filter(this.framesOf(exchange), input, output);
    addThermalNoise(
      output.pairs,
      setup.sampleRateHz,
      noiseFigureDb,
      new Random(seed, 'noise', link, outputStart),
    );
    return output.pairs;
  }

  /** Copies, since the buffer moves on while the core works. */
  private framesOf({ outputStart, outputSamples }: Exchange): CoefficientFrame[] {
    const { regionSamples } = this.setup;
    const frames = [];
    for (let r = this.firstRegionOf(outputStart); r * regionSamples < outputStart + outputSamples; r++) {
      const frame = this.playout.buffer.frameOf(r);
      frames.push({ ...frame, coefficients: frame.coefficients.slice() });
    }
    return frames;
  }
}

export type CoreLinks = LinkKind & { close(): Promise<void> };

export const ARITHMETICS = {
  model: "the FPGA core's bit-exact model",
  rtl: "the FPGA core's Verilog under Verilator",
};

/** For a virtual radio. Each link has a core, until a later session sets that link up. */
export async function coreLinks(arithmetic: keyof typeof ARITHMETICS, build: CoreBuild): Promise<CoreLinks> {
  const limits = limitsOf(build);
  const program = arithmetic === 'rtl' ? await SimulatedCore.build(build) : undefined;
  const cores = new Map<number, Core>();
  return {
    problemWith: (setup) => setupProblem(setup) ?? misfit(setup, limits),
    make(setup, socketDatagrams, link) {
      void cores.get(link)?.close();
      const core = program ? new SimulatedCore(program, build) : new CoreModel(limits);
      cores.set(link, core);
      return new CoreLink(setup, socketDatagrams, core);
    },
    async close() {
      for (const core of cores.values()) await core.close();
    },
  };
}
