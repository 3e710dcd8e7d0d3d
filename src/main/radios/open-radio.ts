// A run's radio as the control thread sees it. signal-path.ts is its other half, in the air thread.
import type { UsrpSettings } from '../../api/devices.ts';
import type { Moment, RunEvent } from '../../api/run.ts';
import { InputError } from '../../core/input-error.ts';
import type { ClockMode } from '../../formats/stream/messages.ts';
import { countOf } from '../../formats/text/wording.ts';
import type { Report } from '../engine/messages.ts';
import type { Plan } from '../engine/plan.ts';
import type { ProbeSetup } from '../soak/stream-probe.ts';
import { formatRadio, type RadioAddress } from './address.ts';
import type { SignalSetup } from './signal-path.ts';
import { hasSamplePort } from './tcp-sample-port.ts';

export interface RadioChoice {
  address: RadioAddress;
  /** For a USRP: its settings, and the folder that holds its calibration profile. */
  usrp?: UsrpSettings;
  home?: string;
  /** For the virtual radio in a soak: what the frames that it gets are held against. */
  probe?: ProbeSetup;
}

export interface OpenRadio {
  /** As `--radio` takes it. */
  name: string;
  /** For the `started` event: "started on …". */
  description: string;
  simulated: boolean;
  clockMode: ClockMode;
  /** From the signal's input to its output, beside the channel's own delay. */
  latencyS: number;
  signal: SignalSetup;
  warnings: string[];
  /** Keys for run.json, read at the start and again at the end. */
  readonly facts?: Record<string, unknown>;
  /** Rows for the command line's summary. */
  readonly summary?: string[][];
  failure?: Promise<never>;
  /** Adds the radio's own events and levels. */
  annotate?(report: Report): void;
  /** Resolves once all that the engine has computed is on its way out. */
  drain?(): Promise<void>;
  /** Leaves the transmitter quiet, and gives the events not yet told. Never rejects. */
  close?(now: Moment): Promise<RunEvent[]>;
}

/** Only a virtual radio has a place for the software modems. An endpoint is asked whether it is one. */
export async function takesSoftwareModems({ address }: RadioChoice): Promise<boolean> {
  return address.kind === 'udp' ? hasSamplePort(address.endpoint) : address.kind === 'virtual';
}

/** `isVirtual` is the answer of `takesSoftwareModems`. */
export async function openRadio(
  choice: RadioChoice,
  isVirtual: boolean,
  plan: Plan,
  clockMode: ClockMode,
): Promise<OpenRadio> {
  const { address } = choice;
  const name = formatRadio(address);
  const plain = {
    name,
    description: 'a simulated radio',
    simulated: true,
    clockMode,
    latencyS: 0,
    warnings: [],
  };
  if (address.kind === 'virtual') return { ...plain, signal: { ...address, probe: choice.probe } };
  if (address.kind === 'udp') {
    if (isVirtual) return { ...plain, signal: address };
    return {
      ...{ ...plain, description: `the radio at ${name}`, simulated: false },
      clockMode: clockMode === 'unpaced' ? clockMode : 'free',
      signal: { kind: 'coefficients', endpoint: address.endpoint },
      warnings: [
        `the radio at ${name} has no sample port, so it is taken for hardware; the software modems are off`,
      ],
    };
  }
  const links = plan.designs.length;
  const offered = address.kind === 'zmq' ? address.links.length : 1;
  if (links !== offered) {
    const radio = address.kind === 'zmq' ? 'the address has in= and out= for' : 'a USRP carries';
    throw new InputError(`the scenario has ${countOf(links, 'link')}, and ${radio} ${offered}`, {
      key: '--radio',
    });
  }
  if (address.kind === 'zmq') {
    return { ...plain, description: 'simulated radios over ZMQ', clockMode: 'unpaced', signal: address };
  }
  if (clockMode === 'unpaced') throw new InputError('a USRP runs in real time only', { key: '--fast' });
  const { UsrpRadio } = await import('./usrp/usrp-radio.ts');
  return UsrpRadio.open(address.args, choice, plan);
}
