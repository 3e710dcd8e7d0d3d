import { MAX_COORDINATE_M } from '../frame.ts';
import { countOf, quote } from '../text/wording.ts';
import type { Sample, Trace, Track } from '../trace.ts';
import { Warnings } from '../warnings.ts';
import { readXml, type XmlElement } from '../xml/read.ts';
import { isTrue, optionInComment } from './common.ts';
import { holdsDegrees } from './fcd-units.ts';

export const MAX_SAMPLES = 2_000_000;
const MAX_ID_LENGTH = 180;
const MAX_NAMED_FILES = 1000;

/** Seconds, or the [days:]hours:minutes:seconds of --human-readable-time. */
function readTimeS(timestep: XmlElement): number {
  const clock = /^(?:(\d{1,4}):)?(\d{1,4}):(\d\d):(\d\d(?:\.\d+)?)$/.exec(timestep.text('time'));
  if (!clock) return timestep.number('time');
  const [days, hours, minutes, seconds] = clock.slice(1).map((part) => Number(part ?? 0));
  return Number((((days * 24 + hours) * 60 + minutes) * 60 + seconds).toFixed(6));
}

class FcdReader {
  readonly tracks = new Map<string, Track>();
  steps = 0;
  private timeS = -Infinity;
  private samples = 0;
  private lastVehicle?: Sample;

  constructor(private readonly warnings: Warnings) {}

  open(element: XmlElement): void {
    const { name } = element;
    if (name === 'timestep') this.startStep(element);
    else if (name === 'vehicle' || name === 'person') this.addSample(element, name);
    else if (name === 'container') this.warnings.add('containers are left out');
  }

  private startStep(element: XmlElement): void {
    const timeS = readTimeS(element);
    if (timeS < this.timeS) throw element.fault(`goes back in time, from ${this.timeS} s to ${timeS} s`);
    if (timeS > this.timeS) this.steps++;
    this.timeS = timeS;
  }

  private addSample(element: XmlElement, kind: Track['kind']): void {
    if (this.steps === 0 || element.parent === 'fcd-export') throw element.fault('is outside any <timestep>');
    if (++this.samples > MAX_SAMPLES) {
      const advice = "record less with SUMO's --device.fcd.period, --device.fcd.radius or --end";
      throw element.fault(`is past the limit of ${countOf(MAX_SAMPLES, 'sample')}; ${advice}`);
    }
    const id = element.text('id');
    if (id.length > MAX_ID_LENGTH) throw element.fault(`has an id of over ${MAX_ID_LENGTH} characters`);
    const sample: Sample = {
      timeS: this.timeS,
      step: this.steps - 1,
      front: [element.number('x', MAX_COORDINATE_M), element.number('y', MAX_COORDINATE_M)],
      angleDeg: element.optionalNumber('angle', 720),
      speedMps: element.optionalNumber('speed'),
    };
    if (element.optionalNumber('z')) this.warnings.add('elevations (z) are ignored: the scene is flat');
    if (kind === 'vehicle') this.lastVehicle = sample;
    else if (this.isPassenger(element, sample))
      return this.warnings.add('persons are left out while they ride');

    const key = `${kind} ${id}`;
    const track = this.tracks.get(key) ?? { id, kind, type: element.optionalText('type'), samples: [] };
    this.tracks.set(key, track);
    const previous = track.samples.at(-1);
    if (previous?.step !== sample.step) track.samples.push(sample);
    else if (String(previous.front) === String(sample.front))
      this.warnings.add('repeated samples, left out', id);
    else {
      const advice = "with steps under 10 ms, raise SUMO's --precision";
      throw element.fault(`${quote(id)} is in two places at ${this.timeS} s; ${advice}`);
    }
  }

  /** Older versions mark a passenger only by writing it after its vehicle, at the same point. */
  private isPassenger(element: XmlElement, { step, front }: Sample): boolean {
    if (element.parent === 'vehicle' || element.optionalText('vehicle')) return true;
    return this.lastVehicle?.step === step && String(this.lastVehicle.front) === String(front);
  }
}

/** Reads SUMO's floating car data, the output of --fcd-output. */
export function readSumoFcd(text: string, file: string): Trace {
  const warnings = new Warnings(file);
  const reader = new FcdReader(warnings);
  let configuration = '';
  readXml(text, file, {
    open: (element) => reader.open(element),
    comment(comment) {
      if (reader.steps === 0 && /<\w*configuration\b/i.test(comment)) configuration = comment;
    },
  });
  const option = (name: string): string | undefined => optionInComment(configuration, name);
  const tracks = [...reader.tracks.values()];
  const declared = configuration ? isTrue(option('fcd-output.geo')) : undefined;
  const geographic = holdsDegrees(tracks, declared, warnings);
  const typeFiles = ['route-files', 'additional-files']
    .flatMap((name) => option(name)?.split(',', MAX_NAMED_FILES) ?? [])
    .map((name) => name.trim());
  const { steps } = reader;
  return {
    file,
    geographic,
    tracks,
    steps,
    netFile: option('net-file'),
    typeFiles,
    warnings: warnings.list(),
  };
}
