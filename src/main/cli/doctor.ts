import type { Command } from 'commander';
import type { Check } from '../../api/devices.ts';
import { readRadioSetup } from '../devices/setup-store.ts';
import { homeFolder } from '../files/home.ts';
import { parseRadio, RADIO_HELP } from '../radios/address.ts';
import { electronFolder, installedBinary } from './electron-binary.ts';
import { homeOption } from './home-flag.ts';
import { printResult, table } from './output.ts';

function checkElectron(): Check {
  const name = 'Desktop window';
  try {
    if (installedBinary(electronFolder()))
      return { name, state: 'ok', found: "Electron's binary is installed" };
  } catch {
    return { name, state: 'absent', found: 'the electron package is not installed', mend: 'npm ci' };
  }
  const found = 'Electron\'s binary is not fetched yet; "fadebench serve" needs none';
  return { name, state: 'absent', found, mend: 'fadebench app' };
}

async function doctor(flags: { radio?: string; home?: string }, command: Command): Promise<void> {
  const address = flags.radio === undefined ? undefined : parseRadio(flags.radio, '--radio');
  const home = homeFolder(flags.home);
  const { checkMachine } = await import('../devices/machine-checks.ts');
  const checks = [...(await checkMachine(home)), checkElectron()];
  if (address) {
    const { checkRadio } = await import('../devices/radio-checks.ts');
    checks.push(...(await checkRadio(address, (await readRadioSetup(home)).usrp, home)));
  }
  const ok = checks.every(({ state }) => state !== 'failed');
  const rows = checks.flatMap(({ name, state, found, mend }) => [
    [name, state, found],
    ...(mend ? [['', '', `→ ${mend}`]] : []),
  ]);
  if (!address) rows.push(['Radio', '', 'none was contacted; name one with --radio']);
  printResult(command, { ok, checks }, () => table(rows));
  if (!ok) process.exitCode = 1;
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('tell what is installed, reachable and missing, and what mends it')
    .option('--radio <address>', `also contact this radio: ${RADIO_HELP}`)
    .addOption(homeOption())
    .action(doctor);
}
