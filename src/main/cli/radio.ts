import type { Command } from 'commander';
import { DEFAULT_RADIO_PORT } from '../../formats/stream/messages.ts';
import { explainListenError } from '../listen-error.ts';
import { type Endpoint, formatEndpoint, LOOPBACK } from '../radios/endpoint.ts';
import { startRadioServer } from '../radios/virtual/radio-server.ts';
import { parseNonEmpty, parsePort } from './arguments.ts';
import { addFpgaOptions, type FpgaFlags, fpgaLinksOf } from './fpga.ts';
import { interruption, whenAborted } from './interrupt.ts';
import { printResult, Progress } from './output.ts';

async function serveRadio(flags: Endpoint & FpgaFlags, command: Command): Promise<void> {
  const progress = new Progress();
  const fpga = await fpgaLinksOf(flags, progress);
  const interrupted = interruption();
  const server = await startRadioServer(flags).catch((error: unknown) => {
    throw explainListenError(error, flags);
  });
  if (fpga) server.radio.linkKind = fpga;
  server.radio.on('setup', (link, { taps, dimensions, sampleRateHz }) => {
    progress.say(`link ${link}: ${taps} taps, ${dimensions} basis functions, ${sampleRateHz / 1e6} MS/s`);
  });
  const url = formatEndpoint(server.radio.endpoint);
  printResult(command, { url, simulated: true }, () => `Simulated radio at ${url}. Ctrl-C ends it.`);
  await whenAborted(interrupted);
  await server.close();
  await fpga?.close();
}

export function addRadio(program: Command): void {
  addFpgaOptions(program.command('radio'))
    .description('run the virtual radio as a process of its own')
    .option(
      '--port <n>',
      'UDP port for frames and TCP port for samples; 0 takes a free one',
      parsePort,
      DEFAULT_RADIO_PORT,
    )
    .option(
      '--host <address>',
      'address to listen on; anyone who can reach it can use the radio',
      parseNonEmpty,
      LOOPBACK,
    )
    .action(serveRadio);
}
