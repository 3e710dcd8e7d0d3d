import { once } from 'node:events';
import type { Exchange, SamplePort } from '../sample-port.ts';
import type { RadioLink } from './radio-link.ts';
import type { VirtualRadio } from './virtual-radio.ts';

/** The sample port of a virtual radio in this thread. */
export class LocalSamplePort implements SamplePort {
  private open = true;

  constructor(
    private readonly radio: VirtualRadio,
    public session: number,
  ) {
    radio.samplePorts++;
  }

  async exchange(request: Exchange): Promise<Float32Array> {
    const { link, outputStart, outputSamples } = request;
    await this.release(link, outputStart);
    const { regionSamples, bufferRegions } = this.linkOf(link).setup;
    const regions = Math.ceil((outputStart + outputSamples) / regionSamples);
    if (regions - Math.floor(outputStart / regionSamples) > bufferRegions) {
      throw new RangeError(`an exchange can span at most the ${bufferRegions} regions of the buffer`);
    }
    while (this.linkOf(link).playout.playedRegions < regions) await once(this.radio, 'progress');
    return this.linkOf(link).process(request);
  }

  async release(link: number, beforeSample: number): Promise<void> {
    const region = Math.floor(beforeSample / this.linkOf(link).setup.regionSamples);
    for (;;) {
      const { buffer, playedRegions } = this.linkOf(link).playout;
      // Freed while waiting too, or a wait longer than the buffer would never end.
      if (buffer.releasedRegions < Math.min(region, playedRegions)) {
        this.radio.release({ link, session: this.session }, region);
      }
      if (playedRegions >= region) return;
      await once(this.radio, 'progress');
    }
  }

  async close(): Promise<void> {
    if (this.open) this.radio.samplePorts--;
    this.open = false;
  }

  private linkOf(link: number): RadioLink {
    const found = this.open && this.radio.linkOf({ link, session: this.session });
    if (!found) throw new Error(`link ${link} has no coefficient stream`);
    return found;
  }
}
