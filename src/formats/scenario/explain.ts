import type { z } from 'zod';
import { SCENARIO_VERSION, type Problem } from '../../core/scenario/schema.ts';
import { isRecord } from '../record.ts';
import { closestWord, countOf, quote } from '../text/wording.ts';
import { hintForKey, keysAt, tupleFormAt, valueAt } from './known-keys.ts';
import type { KeyPath } from './yaml-walk.ts';

type Issue = z.core.$ZodIssue;

const KINDS: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a mapping of keys to values',
};

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  return isRecord(value) ? 'a mapping' : String(value);
}

function hintForNumber(text: string): string {
  if (/^[-+]?[\d.]*\d,\d[\d,.]*(e[-+]?\d+)?$/i.test(text)) {
    return '; write decimals with a point, and no thousands separator';
  }
  if (/^[−–]/.test(text)) return '; write the minus sign as a plain hyphen';
  if (text.trim() !== '' && Number.isFinite(Number(text))) return '; remove the quotes';
  if (/^[-+]?\d[\d_' \u00a0\u202f]*\d$/.test(text)) return '; leave out the thousands separators';
  return /^[-+]?[\d.]+\s*[\p{L}°/]+$/u.test(text) ? '; leave out the unit, which the key names' : '';
}

function wrongKind(expected: string, value: unknown): string {
  if (typeof value === 'number' && !Number.isFinite(value)) return `must be a finite number, not ${value}`;
  let hint = '';
  if (typeof value === 'string' && (expected === 'number' || expected === 'int')) hint = hintForNumber(value);
  if (expected === 'array' && isRecord(value)) hint = '; start each item with "- "';
  return `must be ${KINDS[expected] ?? expected}, not ${describe(value)}${hint}`;
}

function wrongChoice(choices: readonly unknown[], value: unknown): string {
  const names = choices.map(String);
  const reason = `must be one of ${names.join(', ')}, not ${describe(value)}`;
  if (typeof value !== 'string') return reason;
  if (typeof choices[0] === 'number') return reason + hintForNumber(value);
  const close = closestWord(value, names) ?? names.find((name) => value && name.startsWith(value));
  return close ? `${reason}; did you mean ${close}?` : reason;
}

function outOfRange(issue: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall, value: unknown): string {
  const small = issue.code === 'too_small';
  const limit = Number(small ? issue.minimum : issue.maximum);
  const bound = small ? 'at least' : 'at most';
  if (Array.isArray(value)) return `must have ${bound} ${countOf(limit, 'item')}, not ${value.length}`;
  if (value === '') return 'must not be empty';
  if (typeof value === 'string') return `must have ${bound} ${countOf(limit, 'character')}`;
  const exclusive = small ? 'more than' : 'less than';
  return `must be ${issue.inclusive === false ? exclusive : bound} ${limit}, not ${String(value)}`;
}

function unknownKey(root: unknown, path: KeyPath, key: string): Problem {
  return { path: [...path, key], message: `unknown key; ${hintForKey(root, path, key)}` };
}

function explainIssue(issue: Issue, root: unknown): Problem {
  const path = issue.path as KeyPath;
  if (issue.code === 'unrecognized_keys') return unknownKey(root, path, issue.keys[0]);
  const value = valueAt(root, path);
  const problem = (message: string): Problem => ({ path, message });
  const choices = issue.code === 'invalid_union' && 'options' in issue ? issue.options : undefined;

  if (value === undefined) {
    // A union whose selecting key is misspelt reports no unknown keys of its own.
    const parent = path.slice(0, -1);
    const siblings = valueAt(root, parent);
    const known = keysAt(root, parent);
    const stray = isRecord(siblings) ? Object.keys(siblings).find((key) => !known.includes(key)) : undefined;
    if (stray !== undefined) return unknownKey(root, parent, stray);
    return problem(choices ? `is missing; it is one of ${choices.join(', ')}` : 'is missing');
  }
  if (value === null) return problem('has no value; give one or remove it');
  if (choices) return problem(wrongChoice(choices, value));
  if (issue.code === 'invalid_type') return problem(wrongKind(issue.expected, value));
  if (issue.code === 'invalid_value') return problem(wrongChoice(issue.values, value));
  if (issue.code === 'too_big' || issue.code === 'too_small') {
    const form = Array.isArray(value) ? tupleFormAt(root, path) : undefined;
    return problem(outOfRange(issue, value) + (form ? `; the form is ${form}` : ''));
  }
  return problem(issue.message);
}

/** The one issue worth telling, in plain words. An unknown key comes first, as it often causes the others. */
export function explainIssues(issues: readonly Issue[], root: unknown): Problem {
  return explainIssue(issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0], root);
}

/** Checked before all else, since another version's keys would only give misleading errors. */
export function versionProblem(root: unknown): Problem | undefined {
  if (!isRecord(root)) {
    return { path: [], message: `a scenario is a mapping with version and links, not ${describe(root)}` };
  }
  const { version } = root;
  if (version === SCENARIO_VERSION) return undefined;
  let message = `must be the number ${SCENARIO_VERSION}, not ${describe(version)}`;
  if (version === undefined) {
    const misspelt = closestWord('version', Object.keys(root));
    if (misspelt) return unknownKey(root, [], misspelt);
    message = `is missing; begin the scenario with "version: ${SCENARIO_VERSION}"`;
  } else if (typeof version === 'number' && version > SCENARIO_VERSION) {
    message = `${version} is newer than this Fadebench, which reads version ${SCENARIO_VERSION}; update Fadebench`;
  }
  return { path: ['version'], message };
}
