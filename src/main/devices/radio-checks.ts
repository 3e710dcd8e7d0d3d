// The checks that contact a radio. They run only for one that the user has named.
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { type Check, type UsrpSettings, withoutFpga } from '../../api/devices.ts';
import { decodeMessage, encodeMessage, RESULTS, STREAM_VERSION } from '../../formats/stream/messages.ts';
import { readProfile } from '../calibrating/profile-store.ts';
import { describeCore, wantsFpga } from '../fpga/fpga-mode.ts';
import { formatRadio, type RadioAddress, type ZmqAddress } from '../radios/address.ts';
import { type Endpoint, formatEndpoint, udpSocketFor } from '../radios/endpoint.ts';
import { hasSamplePort } from '../radios/tcp-sample-port.ts';
import { Usrp } from '../radios/usrp/usrp.ts';
import { budgetView } from './budget-view.ts';

const ANSWER_MS = 2000;

/** A BASIS of no session is refused by every radio, and disturbs no run. */
async function streamResult({ host, port }: Endpoint): Promise<number | undefined> {
  const udp = udpSocketFor(host);
  const patience = { signal: AbortSignal.timeout(ANSWER_MS) };
  try {
    udp.socket.connect(port, host);
    await once(udp.socket, 'connect', patience);
    udp.socket.send(
      encodeMessage('basis', { link: 0, session: randomInt(1, 2 ** 32) }, {}, new Uint8Array(4)),
    );
    const reply = decodeMessage((await once(udp.socket, 'message', patience))[0]);
    return reply?.type === 'reply' ? reply.body.result : undefined;
  } catch {
    return undefined;
  } finally {
    await udp.close();
  }
}

async function checkEndpoint(endpoint: Endpoint): Promise<Check> {
  const [name, url, result] = ['Radio', formatEndpoint(endpoint), await streamResult(endpoint)];
  if (result === undefined) {
    return {
      name,
      state: 'failed',
      found: `nothing answers at ${url}`,
      mend: `fadebench radio --port ${endpoint.port}`,
    };
  }
  if (result === RESULTS.version) {
    return { name, state: 'failed', found: `${url} does not speak version ${STREAM_VERSION} of the stream` };
  }
  const kind = (await hasSamplePort(endpoint))
    ? 'as a simulated radio'
    : 'without a sample port, like hardware';
  return { name, state: 'ok', found: `${url} answers, ${kind}` };
}

/** A bare connection asks for no samples, so the sender loses none. */
async function checkSender({ in: address }: ZmqAddress['links'][number]): Promise<Check> {
  const [, host, port] = /^tcp:\/\/\[?(.*?)\]?:(\d+)$/.exec(address) ?? [];
  const socket = port ? connect(Number(port), host) : connect(address.replace('ipc://', ''));
  const name = 'ZMQ sender';
  return once(socket, 'connect', { signal: AbortSignal.timeout(ANSWER_MS) })
    .then(
      (): Check => ({ name, state: 'ok', found: `something listens at ${address}` }),
      (): Check => ({
        ...{ name, state: 'warning', found: `nothing listens at ${address}; a run would wait for it` },
        mend: 'start the sender, with its sink bound to that address',
      }),
    )
    .finally(() => socket.destroy());
}

async function checkUsrp(args: string, settings: UsrpSettings, home: string): Promise<Check[]> {
  const usrp = await Usrp.open({ args, ...settings });
  let convolution = 'on this computer';
  try {
    if (wantsFpga(args)) convolution = `on the FPGA: ${await describeCore(usrp.bridge)}`;
  } finally {
    await usrp.bridge.close();
  }
  const { name, serial } = usrp.identity;
  const profile = await readProfile(home, serial);
  const address = formatRadio({ kind: 'uhd', args: withoutFpga(args) }).replaceAll("'", "'\\''");
  const { overload, warnings, leastLossDb, mostLossDb } = budgetView(settings);
  const losses = `path losses from ${leastLossDb.toFixed(0)} to ${mostLossDb.toFixed(0)} dB`;
  return [
    { name: 'Radio', state: 'ok', found: `${name}, serial ${serial}` },
    { name: 'Convolution', state: 'ok', found: convolution },
    profile
      ? { name: 'Calibration', state: 'ok', found: `a profile of ${profile.savedAt.slice(0, 10)}` }
      : {
          name: 'Calibration',
          state: 'warning',
          found: 'no profile',
          mend: `fadebench calibrate --radio '${address}'`,
        },
    {
      name: 'Link budget',
      state: overload ? 'failed' : warnings[0] ? 'warning' : 'ok',
      found: warnings[0] ?? losses,
    },
  ];
}

export async function checkRadio(
  address: RadioAddress,
  settings: UsrpSettings,
  home: string,
): Promise<Check[]> {
  if (address.kind === 'virtual')
    return [{ name: 'Radio', state: 'ok', found: 'the virtual radio, simulated' }];
  if (address.kind === 'udp') return [await checkEndpoint(address.endpoint)];
  if (address.kind === 'zmq') return Promise.all(address.links.map(checkSender));
  return checkUsrp(address.args, settings, home).catch((error: Error) => {
    const [found, mend] = error.message.split(/; (?:build it with: )?|, or run /);
    return [{ name: 'Radio', state: 'failed', found, mend }];
  });
}
