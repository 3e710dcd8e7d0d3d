// How each command in the docs is run. One that matches nothing here fails commands.test.ts.

/** By the words with which they begin. Any `fadebench` in them is still parsed, by text.test.ts. */
export const NOT_RUN = {
  'npm test': 'it is this suite',
  'FADEBENCH_FIGURES=1 npx vitest run': 'these are tests of this suite',
  'npm ci': 'it installs from a registry',
  'sudo apt install': 'it installs from a registry',
  'sudo apt-get install': 'it installs from a registry',
  'npx electron-builder': 'it downloads Electron and the tools that make installers',
  'sbatch --wait': 'it needs a Slurm cluster',
  'git clone --branch v4.3.0.0': "it downloads UHD's sources",
  'hardware/fpga/rfnoc/wrap.sh': "it needs UHD's sources",
  rfnoc_image_builder: "it needs UHD's sources and Vivado",
  uhd_image_loader: 'it needs a real X310',
};

/** What a command names in the lab, and the stand-in that takes its place. */
export const STAND_INS = [
  ['addr=192.168.40.2,convolve=fpga', 'type=mock,convolve=fpga'],
  ['addr=192.168.40.2', 'type=loopback,seed=3'],
  ['/dev/ttyUSB0', './ttyUSB0'],
  ['/tmp/obu', './obu'],
];

/** What these options name must exist afterwards, and not be empty. */
export const OUTPUT_OPTIONS = ['--out', '--report', '--junit', '--csv', '--export-uhd', '--fcd-output'];

const ADDRESS = /http:\/\/127\.0\.0\.1:8590\/\?token=\S+/;
const FINISHED = /: finished after/;

/**
 * The first rule that matches a command, less any `npx`, holds. Its exit status must be 0, or else `ends`:
 * npm ends by the signal that it got.
 *
 * - `shorter` is appended; of an option that is given twice, the last counts. FADEBENCH_FULL_DOCS=1 leaves it out.
 * - `prints` must match its output.
 * - `stays`: the block goes on once it has printed that, and it gets Ctrl-C at the block's end.
 */
export const RULES = [
  { match: /^npm start$/, prints: ADDRESS, stays: true, ends: 'SIGINT' },
  { match: /^make -C hardware\/uhd-bridge$/, prints: /Leaving directory/ },
  { match: /^sumo /, prints: /Step/ },
  { match: /^fadebench serve/, prints: ADDRESS, stays: true },
  { match: /^fadebench play /, prints: /playing simulated traffic/, stays: true },
  { match: /^fadebench radio/, prints: /udp:\/\/127\.0\.0\.1:47800/, stays: true },

  { match: /^fadebench run \S+resolved-scenario\.yaml/, prints: /Feed +replayed from/ },
  { match: /^fadebench run .*--feed/, shorter: '--duration 0.2', prints: /Feed +rdb:.* [1-9]\d* frames/ },
  { match: /^fadebench run .*--radio (uhd|zmq)/, shorter: '--duration 0.01', prints: FINISHED },
  {
    match: /^fadebench run .*--modem obu/,
    shorter: '--duration 0.5',
    prints: /[1-9]\d* of \d+ frames received/,
  },
  { match: /^fadebench run site\.yaml/, shorter: '--duration 0.5', prints: FINISHED },
  { match: /^fadebench run /, shorter: '--duration 0.05', prints: FINISHED },

  { match: /^fadebench forecast /, prints: /runs in real time|is too heavy/ },
  { match: /^fadebench import /, prints: /\.yaml: .*\d+ vehicles?;/ },
  { match: /^fadebench inspect /, prints: /(vehicles|frames) +[1-9]/i },
  { match: /^fadebench convert /, prints: /\.yaml: \d+ (taps|paths)/ },
  { match: /^fadebench export /, shorter: '--duration 0.1', prints: /\.mat: \d+ snapshots/ },
  { match: /^fadebench compare /, prints: /bias/i },
  { match: /^fadebench fit /, prints: /Path-loss exponent +1\.80 +2\.0/ },
  { match: /^fadebench campaign list .*\| parallel$/, prints: /[1-9]\d* passed, 0 failed/ },
  { match: /^fadebench campaign (run|report) /, prints: /[1-9]\d* passed, 0 failed/ },

  {
    match: /^fadebench validate .*--placements/,
    shorter: '--duration 0.02 --placements 10',
    prints: /^Passed\./m,
  },
  { match: /^fadebench validate /, shorter: '--duration 0.02', prints: /^Passed\./m },
  { match: /^fadebench budget/, prints: /^Sum +−\d+\.\d dB/m },
  { match: /^fadebench sensitivity /, shorter: '--frames 10 --step 10', prints: /PER/ },
  { match: /^fadebench estimate hypotheses/, shorter: '--frames 100 --threads 1', prints: /simulated/i },
  {
    match: /^fadebench estimate .*--json/,
    shorter: '--frames 2 --iterations 2 --threads 1',
    prints: /^\{.*"simulated":true/,
  },
  { match: /^fadebench estimate /, shorter: '--frames 2 --iterations 2 --threads 1', prints: /simulated/i },

  { match: /^fadebench soak /, shorter: '--hours 0.001', prints: /[1-9]\d* passed, 0 failed/ },
  { match: /^fadebench doctor/, prints: /^Radio +ok/m },
  { match: /^fadebench calibrate .*--import-uhd/, prints: /31ABCDE/ },
  { match: /^fadebench calibrate .*--export-uhd/, prints: /tx_dc_31ABCDE\.cal/ },
  { match: /^fadebench calibrate .*--sweep/, shorter: '--sweep 5.86e9:5.87e9:10e6', prints: /dBc/ },
  { match: /^fadebench calibrate /, prints: /dBc/ },

  { match: /^fadebench modem listen /, shorter: '--duration 1', prints: /-6\d\.\d dBm/ },
  { match: /^fadebench modem add /, prints: /obu/ },
  { match: /^fadebench modem read /, prints: /-61/ },
  { match: /^fadebench modem emulate /, prints: /obu/, stays: true },
];

export const reasonNotToRun = (command) =>
  Object.entries(NOT_RUN).find(([start]) => command.startsWith(start))?.[1];

export const ruleFor = (command) => RULES.find(({ match }) => match.test(command.replace(/^npx /, '')));
