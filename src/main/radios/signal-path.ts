// A run's radio as the air thread sees it: where the frames go, and where the signal meets them.
import type { RunEvent } from '../../api/run.ts';
import type { Report } from '../engine/messages.ts';
import type { Plan } from '../engine/plan.ts';
import type { ProbeSetup } from '../soak/stream-probe.ts';
import type { ZmqAddress } from './address.ts';
import { type Endpoint, LOOPBACK } from './endpoint.ts';
import type { SamplePort } from './sample-port.ts';
import { TcpSamplePort } from './tcp-sample-port.ts';
import type { UsrpSignal } from './usrp/usrp-path.ts';
import { LocalSamplePort } from './virtual/local-sample-port.ts';
import { VirtualRadio } from './virtual/virtual-radio.ts';

/** `coefficients` is an endpoint that has the signal to itself. */
export type SignalSetup =
  | { kind: 'virtual'; probe?: ProbeSetup }
  | { kind: 'udp'; endpoint: Endpoint }
  | { kind: 'coefficients'; endpoint: Endpoint }
  | UsrpSignal
  | ZmqAddress;

export interface SignalContext {
  plan: Plan;
  session: number;
  /** For an event that cannot wait for the next report. */
  tell(event: RunEvent): void;
}

export interface SignalPath {
  /** Takes the coefficient stream. */
  endpoint: Endpoint;
  /** For the software modems, where the radio has a place for them. */
  port?: SamplePort;
  /** Resolves once the radio has played so far. Its frames before that are no longer needed. */
  played(link: number, beforeSample: number): Promise<void>;
  annotate?(report: Report): void;
  /** The run is to stop, so nothing may wait for a peer any longer. */
  stop?(): void;
  /** Before the thread ends. */
  close?(): Promise<void>;
}

const through = (port: SamplePort, endpoint: Endpoint): SignalPath => ({
  ...{ endpoint, port },
  played: (link, beforeSample) => port.release(link, beforeSample),
});

export async function openSignalPath(setup: SignalSetup, context: SignalContext): Promise<SignalPath> {
  const { session } = context;
  // The channel thread holds each batch back until this radio says that it is played.
  if (setup.kind === 'coefficients') return { endpoint: setup.endpoint, played: async () => undefined };
  if (setup.kind === 'udp') return through(await TcpSamplePort.open(setup.endpoint, session), setup.endpoint);
  const own = await VirtualRadio.open({ host: LOOPBACK, port: 0 });
  if (setup.kind === 'uhd' && setup.fpga)
    return (await import('../fpga/fpga-path.ts')).FpgaPath.open(own, setup, context);
  if (setup.kind === 'uhd') return (await import('./usrp/usrp-path.ts')).UsrpPath.open(own, setup, context);
  if (setup.kind === 'zmq') return (await import('./zmq/zmq-path.ts')).ZmqPath.open(own, setup, context);
  // Node can abort the whole process if a datagram reaches a thread that is ending.
  const path = { ...through(new LocalSamplePort(own, session), own.endpoint), close: () => own.close() };
  if (!setup.probe) return path;
  return (await import('../soak/stream-probe.ts')).withProbe(path, own, setup.probe, context);
}
