import { type Command, Option } from 'commander';
import { settingSchema, USRP_SETTING_NAMES, USRP_SETTINGS, type UsrpSettings } from '../../api/devices.ts';
import type { RadioLevels } from '../../api/run.ts';
import { InputError } from '../../core/input-error.ts';
import { readRadioSetup } from '../devices/setup-store.ts';
import { homeFolder } from '../files/home.ts';
import { parseRadio, RADIO_HELP } from '../radios/address.ts';
import type { RadioChoice } from '../radios/open-radio.ts';
import { numberParser } from './arguments.ts';
import { dbm } from './output.ts';

export interface RadioFlags extends Partial<UsrpSettings> {
  radio: string;
  home?: string;
}

const flagOf = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function addRadioOptions(command: Command): Command {
  command.option('--radio <address>', RADIO_HELP, 'virtual');
  for (const name of USRP_SETTING_NAMES) {
    const { label, min, max, initial } = USRP_SETTINGS[name];
    const option = new Option(`${flagOf(name)} <n>`, `${label} (default: as stored, or ${initial})`);
    option.argParser(numberParser(settingSchema(name), `from ${min} to ${max}`));
    command.addOption(option.helpGroup('With a USRP:'));
  }
  return command;
}

/** A USRP's settings are those stored by the Devices screen, but for the flags given. */
export async function radioChoiceOf(flags: RadioFlags): Promise<RadioChoice> {
  const address = parseRadio(flags.radio, '--radio');
  const given = USRP_SETTING_NAMES.filter((name) => flags[name] !== undefined);
  if (address.kind !== 'uhd') {
    if (given.length > 0)
      throw new InputError('this needs a USRP, as in --radio uhd:addr=HOST', { key: flagOf(given[0]) });
    return { address };
  }
  const home = homeFolder(flags.home);
  const { usrp } = await readRadioSetup(home);
  return {
    address,
    home,
    usrp: { ...usrp, ...Object.fromEntries(given.map((name) => [name, flags[name]])) },
  };
}

export const levelsText = (levels: RadioLevels): string =>
  (['input', 'output'] as const)
    .map((side) => {
      const { setDbm, measuredDbm, clipped } = levels[side];
      return `${side} ${dbm(measuredDbm)} (set ${dbm(setDbm)})${clipped ? ' CLIPPED' : ''}`;
    })
    .join('  ');
