import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

const FLOOR_DBM = -110;
const TRACE_POINTS = 401;

/** The power in dB of I,Q pairs at one frequency, given in cycles a sample. They hold whole periods of it. */
export function levelAt(pairs, cycles) {
  let [re, im] = [0, 0];
  for (let n = 0; 2 * n < pairs.length; n++) {
    const [cos, sin] = [Math.cos(2 * Math.PI * cycles * n), Math.sin(2 * Math.PI * cycles * n)];
    re += pairs[2 * n] * cos + pairs[2 * n + 1] * sin;
    im += pairs[2 * n + 1] * cos - pairs[2 * n] * sin;
  }
  return 10 * Math.log10((re * re + im * im) / (pairs.length / 2) ** 2 + 10 ** (FLOOR_DBM / 10));
}

/** The lines at a virtual radio's transmit port, as [Hz, dBm]. */
export function outputLines(target, loHz = 5.9e9) {
  const pairs = target.output(2000);
  return [-1.01e6, 0, 1.01e6].map((hz) => [loHz + hz, levelAt(pairs, hz / target.sampleRateHz)]);
}

/**
 * A spectrum analyser on loopback. `sweep` gives the lines that it sees. Tests set `split`, to have replies come
 * in pieces, and `intercept`, which returns a reply in place of the true one, or null for none.
 */
export async function fakeAnalyser(sweep, { port = 0 } = {}) {
  const analyser = { heard: [], errors: [], sockets: new Set(), split: false, intercept: () => undefined };
  const state = { lines: [], centreHz: 0, spanHz: 0, markerHz: 0 };
  const seen = (hz) => state.lines.find(([at]) => Math.abs(at - hz) < 15e3)?.[1] ?? FLOOR_DBM;
  const pointHz = (i) => state.centreHz + state.spanHz * (i / (TRACE_POINTS - 1) - 0.5);
  const settings = { ':FREQ:CENT': 'centreHz', ':FREQ:SPAN': 'spanHz', ':CALC:MARK1:X': 'markerHz' };
  const queries = {
    '*IDN?': () => 'Test,Analyser,1,1.0',
    ':INIT:IMM;*OPC?': () => ((state.lines = sweep()), '1'),
    ':CALC:MARK1:X?': () => state.markerHz.toExponential(9),
    ':CALC:MARK1:Y?': () => seen(state.markerHz).toExponential(4).toUpperCase(),
    ':TRAC:DATA?': () => Array.from({ length: TRACE_POINTS }, (_, i) => seen(pointHz(i)).toFixed(2)).join(),
    ':SYST:ERR?': () => analyser.errors.shift() ?? '+0,"No error"',
  };
  const accepted = [':INIT:CONT', ':UNIT:POW', ':FORM', ':BAND:RES', ':CALC:MARK1:STAT'];

  function answer(command) {
    const [header, value] = command.split(' ');
    if (header in queries) return queries[header]();
    if (header in settings) state[settings[header]] = Number(value);
    else if (header === ':CALC:MARK1:MAX') [[state.markerHz]] = [...state.lines].sort((a, b) => b[1] - a[1]);
    else if (header === '*CLS') analyser.errors.length = 0;
    else if (!accepted.includes(header)) analyser.errors.push('-113,"Undefined header"');
    return null;
  }

  async function serve(socket) {
    for await (const command of createInterface(socket)) {
      analyser.heard.push(command);
      const intercepted = await analyser.intercept(command, socket);
      const reply = intercepted === undefined ? answer(command) : intercepted;
      if (reply === null) continue;
      const text = `${reply}\r\n`;
      for (const piece of analyser.split ? [text.slice(0, 1), text.slice(1, -1), '\n'] : [text]) {
        socket.write(piece);
        if (analyser.split) await sleep(2);
      }
    }
  }

  const server = createServer({ noDelay: true }, (socket) => {
    analyser.sockets.add(socket.on('error', () => socket.destroy()));
    serve(socket).catch(() => socket.destroy());
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const close = () => {
    analyser.sockets.forEach((socket) => socket.destroy());
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(close);
  return Object.assign(analyser, { close, address: { host: '127.0.0.1', port: server.address().port } });
}
