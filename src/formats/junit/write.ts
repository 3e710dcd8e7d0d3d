// JUnit XML as Ant writes it, which Jenkins, GitLab and most other CI servers read.

export interface JunitCase {
  name: string;
  classname: string;
  timeS: number;
  /** A failure is a limit that was missed; an error is a test that could not be judged. */
  fault?: { kind: 'failure' | 'error'; message: string };
  output?: string;
}

export interface JunitSuite {
  name: string;
  properties: Record<string, string>;
  cases: JunitCase[];
}

/** XML 1.0 has no way to write most control characters. */
const escape = (text: string): string =>
  text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value))}"`)
    .join('');

function caseLines({ name, classname, timeS, fault, output }: JunitCase): string[] {
  const lines = [`    <testcase${attributes({ name, classname, time: timeS.toFixed(3) })}>`];
  if (fault) {
    const { kind, message } = fault;
    lines.push(`      <${kind}${attributes({ type: kind, message })}>${escape(message)}</${kind}>`);
  }
  if (output) lines.push(`      <system-out>${escape(output)}</system-out>`);
  return [...lines, '    </testcase>'];
}

export function formatJunit({ name, properties, cases }: JunitSuite): string {
  const count = (kind: string): number => cases.filter(({ fault }) => fault?.kind === kind).length;
  const time = cases.reduce((sum, { timeS }) => sum + timeS, 0).toFixed(3);
  const totals = { name, tests: cases.length, failures: count('failure'), errors: count('error'), time };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    `  <testsuite${attributes({ ...totals, skipped: 0 })}>`,
    '    <properties>',
    ...Object.entries(properties).map(
      ([key, value]) => `      <property${attributes({ name: key, value })}/>`,
    ),
    '    </properties>',
    ...cases.flatMap(caseLines),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
