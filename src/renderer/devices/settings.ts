import { settingSchema, USRP_SETTINGS, type UsrpSetting } from '../../api/devices.ts';

export function problemOf(name: UsrpSetting, value: number | undefined): string | null {
  const setting = USRP_SETTINGS[name];
  if (settingSchema(name).optional().safeParse(value).success) return null;
  return `Give ${'whole' in setting ? 'a whole number' : 'a value'} from ${setting.min} to ${setting.max}.`;
}

export const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;
