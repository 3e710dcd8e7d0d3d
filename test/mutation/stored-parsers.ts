// Readers that open their own files.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { gzipSync } from 'node:zlib';
import { fileHeader, jsonEntry, stateEntry } from '../../src/formats/feed-log/format.ts';
import { FRAMES_HEADER } from '../../src/formats/run/frame-row.ts';
import { scpiCommandsSchema } from '../../src/formats/scpi/commands.ts';
import { readProfile } from '../../src/main/calibrating/profile-store.ts';
import { readSettings } from '../../src/main/calibrating/settings.ts';
import { readStored } from '../../src/main/calibrating/stored-json.ts';
import { Campaign } from '../../src/main/campaigns/campaign.ts';
import { readRadioSetup } from '../../src/main/devices/setup-store.ts';
import { Drafts } from '../../src/main/editing/drafts.ts';
import { BenchFeed } from '../../src/main/feeds/bench-feed.ts';
import { FeedLogFile } from '../../src/main/feeds/log-file.ts';
import { readUserFile } from '../../src/main/files/read.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { importScenario } from '../../src/main/importing/import.ts';
import { readModems } from '../../src/main/modems/store.ts';
import { recordFacts } from '../../src/main/runs/facts.ts';
import { Settings } from '../../src/main/service/settings.ts';
import { OpenRecord } from '../../src/main/viewing/open-record.ts';
import { FCD, NET, POLY, ROUTES } from '../formats/samples.ts';
import { scratchFolder } from '../support/outside.ts';

const home = join(scratchFolder(), 'home');
let last;

/** `read` finds the mutant under `name`, and the sound files of `beside` next to it. */
const stored = (name, sample, read, beside = {}, rounds = 50) => ({
  samples: [sample.constructor === Object ? JSON.stringify(sample, null, 1) : sample],
  rounds,
  read(bytes) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    const files = { ...(last !== name && beside), [name]: bytes };
    last = name;
    for (const each of [...Object.keys(files), 'out.yaml']) rmSync(join(home, each), { force: true });
    for (const [each, content] of Object.entries(files)) writeFileSync(join(home, each), content);
    return read(join(home, name));
  },
});

const AT = '2025-03-14T10:00:00Z';
const RECORD = {
  'run.json': JSON.stringify({
    ...{
      format: 'fadebench-run',
      version: 1,
      name: 'a',
      operator: '',
      notes: '',
      state: 'finished',
      simulated: true,
    },
    ...{
      startedAt: AT,
      source: 'a.yaml',
      seed: 1,
      startS: 0,
      durationS: 1,
      radio: 'virtual',
      clock: 'unpaced',
    },
    ...{
      versions: { fadebench: '0.1.0' },
      links: [{ id: 'a', txPowerDbm: 20 }],
      summary: { framesSent: 2, emulatedS: 1 },
    },
  }),
  'frames.csv': `${FRAMES_HEADER}0.01,a,0,1,-70.5,-90,12.5,20,-91,los,3,0.01,0,1\n0.02,a,1,1,-72,-95,13,9,-96,nlos,2,0.02,0,1\n`,
  'events.jsonl':
    '{"type":"late","severity":"warning","elapsedS":0.5,"timeS":0.5,"count":2,"message":"m"}\n'.repeat(2),
};

async function openRecord() {
  const { details, events } = await OpenRecord.read(home);
  return [await recordFacts(home), details, events];
}

const TRAFFIC = { map: POLY, traffic: FCD, net: NET, routes: ROUTES };

/** What is imported must load, and an error must be about the input. */
async function imported() {
  const paths = Object.fromEntries(Object.keys(TRAFFIC).map((name) => [name, join(home, name)]));
  const out = join(home, 'out.yaml');
  try {
    await importScenario({ ...paths, tx: 'a', rx: 'b', out });
    return (await loadScenario(out)).scenario;
  } catch (error) {
    expect(error.message).not.toContain(out);
    throw error;
  }
}

const AXIS = { value: 1, rate: 2, acceleration: 0, fast: 0, slow: 0 };
const VEHICLE = {
  id: 'a',
  slot: 0,
  present: true,
  lengthM: 4,
  widthM: 2,
  heightM: 1.5,
  course: { fromS: 0, trustS: 1, slowRate: 1, x: AXIS, y: AXIS, heading: AXIS },
};
const FEED_LOG = Buffer.concat([
  fileHeader(),
  jsonEntry('about', 0, { address: 'json://127.0.0.1:1', maxSpeedMps: 50 }),
  stateEntry({ atS: 0, simulatorS: 5, jumps: 0, vehicles: [VEHICLE] }),
  jsonEntry('event', 0.5, { type: 'feed', message: 'm' }),
  jsonEntry('end', 1, {}),
]);

function feedLog(file) {
  const log = new FeedLogFile(file);
  try {
    return [log.about, log.events, log.endS, Array.from({ length: log.states }, (_, i) => log.state(i))];
  } finally {
    log.close();
  }
}

async function campaign(file) {
  const loaded = await Campaign.load(file);
  const { cases, settings } = loaded;
  return [settings.limits, cases.at(-1), loaded.scenarioOf(cases.at(-1)).scenario];
}

const ROWS = [{ loHz: 5.9e9, gainDb: 10, re: 0.01, im: -0.02, measuredAt: AT, afterDbc: -70 }];
const PROFILE = {
  format: 'fadebench-calibration',
  version: 1,
  serial: 'A1',
  name: 'X310',
  simulated: false,
  revision: 1,
  savedAt: AT,
  tables: { txDc: ROWS, txIq: [], rxDc: [], rxIq: ROWS },
};
const MODEM = {
  name: 'obu',
  transport: { kind: 'udp', port: 4000 },
  mapping: { columns: { rssi: 2 }, noValue: [-110] },
};
const CAMPAIGN =
  'version: 1\nscenario: one-path\nseeds: { from: 1, to: 3 }\nsweep:\n  links[0].modem.txPowerDbm: [0, 10]\nlimits:\n  - { maxPer: 0.1, fromS: 0, toS: 2 }\n';

export const STORED_PARSERS = {
  'settings.json': stored(
    'settings.json',
    { version: 1, theme: 'dark', recentFiles: ['a'] },
    () => new Settings(home).values,
  ),
  'radio.json': stored('radio.json', { version: 1, address: 'virtual', usrp: {} }, () =>
    readRadioSetup(home),
  ),
  'modems.json': stored('modems.json', { version: 1, modems: [MODEM] }, () => readModems(home)),
  'feed.json': stored('feed.json', { version: 1, kind: 'json', port: 4000, durationS: 5 }, () =>
    new BenchFeed(home).setup(),
  ),
  'calibration profiles': stored('calibration/A1.json', PROFILE, () => readProfile(home, 'A1')),
  'calibration-settings.json': stored(
    'calibration-settings.json',
    { version: 1, frontEnd: { enabled: true, seed: 2, ifHz: 0 } },
    () => readSettings(home),
  ),
  'scpi-commands.json': stored('scpi-commands.json', { version: 1, setUp: ['*CLS'], timeoutS: 2 }, (file) =>
    readStored(file, scpiCommandsSchema),
  ),
  drafts: stored(
    'abcdefgh.json',
    { version: 1, source: { path: 'a' }, revision: 'r', document: { name: 'a', seed: 2 } },
    // Its document is checked as a scenario, when it is used.
    async () => JSON.stringify(await new Drafts(home).read('abcdefgh')),
  ),
  campaigns: stored('campaign.yaml', CAMPAIGN, campaign),
  gzip: stored('a.gz', gzipSync(ROUTES), (file) => readUserFile(file, 4096)),
  'recorded feeds': { ...stored('feed.bin', FEED_LOG, feedLog, {}, 200), folders: ['feed-log'] },
  ...Object.fromEntries(
    Object.entries(RECORD).map(([name, text]) => [
      `a record's ${name}`,
      stored(name, text, openRecord, RECORD),
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(TRAFFIC).map(([name, text]) => [
      `an import's ${name}`,
      stored(name, text, imported, TRAFFIC, 30),
    ]),
  ),
};
