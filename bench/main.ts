// `npm run bench`. Tables go to standard output, everything else to standard error.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option, type OptionValues } from 'commander';
import { difficultSignals } from './difficult';
import { syntax } from './internal';
import type { Lineup } from './lineup';
import {
  dictionaries,
  length,
  lineupNote,
  path,
  positive,
  repeats,
  rows,
  withLineup,
} from './options';
import { mptkDictionary } from './peers';
import type { Race } from './race';
import { findRecordings, readChannels, readSound } from './recordings';
import { type Report, record, type Suite, show } from './report';
import { paperLength, root } from './signal';
import { algorithmContestants, algorithms, measureAlgorithms } from './suites/algorithms';
import { convergence, measureConvergence } from './suites/convergence';
import { eeg, measureEeg } from './suites/eeg';
import { joint, jointOrders, measureJoint } from './suites/joint';
import { likeForLike, measureMptk, mptkContestants } from './suites/mptk';
import { measurePaper, paper, paperContestants } from './suites/paper';
import { measurePrebuilt, prebuilt } from './suites/prebuilt';
import { measureRecordings, quality, recordingContestants, recordings } from './suites/recordings';
import { measureScaling, scaling, scalingContestants } from './suites/scaling';
import { measureStream, stream, streamContestants } from './suites/stream';
import { measureThroughput, throughput, throughputContestants } from './suites/throughput';
import {
  defaultTask,
  paperJob,
  piano,
  pick,
  type Row,
  rowNamed,
  type Source,
  sevenRows,
  tableRows,
} from './work';

type Options = Lineup & OptionValues;

const program = new Command('npm run bench --')
  .description(
    'LTFAT_MPD, MPTK_MPD and MPTK_CONFIG_FILENAME say where the peers are, and ' +
      'MULTIGABOR_RECORDINGS where the recordings are that no Debian package has installed.',
  )
  .enablePositionalOptions();

const suites: Suite<unknown>[] = [];

function suiteCommand(suite: Suite<unknown>, description: string): Command {
  const { name } = suite;
  suites.push(suite);
  return program
    .command(name, { isDefault: suite === recordings })
    .description(description)
    .addOption(
      new Option('-o, --out <file>', 'the JSON report; a chart goes beside it')
        .argParser(path)
        .default(join(root, 'build', 'results', `${name}.json`), `build/results/${name}.json`),
    );
}

/** A suite that runs on the recordings named by `usual`, unless it is given others. */
function recordingsCommand<Result extends Race>(
  suite: Suite<Result>,
  description: string,
  usual: string[],
  measure: (sources: Source[], options: Options) => AsyncIterable<Result>,
  read = readSound,
): Command {
  const taken = read === readSound ? 'the first channel is' : 'all channels are';
  return suiteCommand(suite, description)
    .argument('[audio...]', `your own files, of which ${taken} taken`)
    .option(
      '--on <names...>',
      `songs, clips, stereo-clips, or single ones (default: ${usual.join(' ')})`,
    )
    .option('-i, --input <file>', 'a file of your own')
    .action((operands: string[], options: Options) => {
      const files = operands.concat(options.input ?? []);
      const words = options.on ?? (files.length > 0 ? [] : usual);
      const { sources, missing } = findRecordings(words, files.map(path), read);
      for (const advice of missing) console.error(advice);
      if (sources.length === 0) {
        throw new Error("No recording is here. Give a file of your own, or run the suite 'paper'.");
      }
      return record(suite, measure(sources, options), options.out, [
        lineupNote(options),
        ...missing,
      ]);
    });
}

const rowsOr = (fallback: Row[], names?: string[]) => names?.map(rowNamed) ?? fallback;

withLineup(
  recordingsCommand(
    recordings,
    'songs and clips through decompose, beside LTFAT (the default)',
    ['songs', 'clips'],
    (sources, options) => {
      const { dictionaries } = options.dict ?? defaultTask;
      return measureRecordings(sources, { dictionaries, errorDb: -options.snr }, options);
    },
  ),
  recordingContestants,
)
  .alias('headline')
  .addOption(dictionaries())
  .option('-s, --snr <dB>', 'the SNR to reach', syntax.signalToNoise, -defaultTask.errorDb)
  .showHelpAfterError(
    "For the paper's Table 1 and its options, run: npm run bench -- paper --help",
  );

withLineup(suiteCommand(paper, "the paper's Table 1, beside LTFAT and MPTK"), paperContestants)
  .addOption(length(paperLength))
  .addOption(rows())
  .addOption(new Option('--table', 'all 26 rows, not only seven').conflicts('row'))
  .addOption(dictionaries().conflicts(['row', 'table']))
  .addOption(
    new Option('-i, --input <file>', 'the first channel of your own audio')
      .argParser(path)
      .conflicts('length'),
  )
  .option('--iterations <count>', "default: the paper's, in proportion to the length", positive)
  .action(async (options: Options) => {
    const { row, table, dict, input, length, iterations, out } = options;
    const chosen: Row[] = dict ? [dict] : rowsOr(table ? tableRows : sevenRows, row);
    const sound = input ? await readSound(input) : piano(length);
    const jobs = chosen.map((one) => paperJob(one, sound, iterations));
    await record(paper, measurePaper(jobs, options), out, [lineupNote(options)]);
  });

withLineup(
  suiteCommand(quality, 'local against global order on noise, a click, fades, a chirp and tones'),
  recordingContestants,
  { only: ['local', 'against', 'global'], rounds: 1 },
)
  .alias('robustness')
  .addOption(length(1e6))
  .option('--on <names...>', 'signals, tones, or single ones', ['signals', 'tones'])
  .action((options: Options) => {
    const sources = pick(difficultSignals(options.length), options.on);
    const results = measureRecordings(sources, defaultTask, options);
    return record(quality, results, options.out, [lineupNote(options)]);
  });

withLineup(
  recordingsCommand(
    algorithms,
    "atoms against time for every algorithm, ours and LTFAT's",
    ['clips'],
    (sources, options) =>
      measureAlgorithms(sources, options.snr ?? [-defaultTask.errorDb], options),
  ),
  algorithmContestants,
  { threads: 1, rounds: 1 },
).option(
  '-s, --snr <dB...>',
  `the SNRs to reach (default: ${-defaultTask.errorDb})`,
  (text, earlier: number[] = []) => [...earlier, syntax.signalToNoise(text)],
);

withLineup(
  recordingsCommand(
    throughput,
    '5-second clips a second, with many calls at once',
    ['songs'],
    (sources, options) => measureThroughput(sources, options.clips, options.callers, options),
  ),
  throughputContestants,
)
  .option('--clips <count>', 'in each pass', positive, 40)
  .option('--callers <count>', 'calls in flight', positive, 20);

withLineup(
  recordingsCommand(scaling, 'a song, and ten times its length', ['track26'], measureScaling),
  scalingContestants,
);

withLineup(
  recordingsCommand(stream, 'a song through decomposeStream', ['Nebula'], measureStream),
  streamContestants,
);

withLineup(
  recordingsCommand(
    likeForLike,
    'all channels jointly, beside MPTK with the same file, dictionary and edges',
    ['track26-stereo'],
    (sources, { dict = mptkDictionary(defaultTask.dictionaries), snr, ...lineup }) =>
      measureMptk(sources, dict, -snr, lineup),
    readChannels,
  ),
  mptkContestants,
)
  .option('-d, --dict <file>', "MPTK's XML (default: three Blackman windows)", path)
  .option('-s, --snr <dB>', 'the SNR to reach', syntax.signalToNoise, -defaultTask.errorDb);

withLineup(
  recordingsCommand(
    joint,
    'a joint step beside a step on one channel',
    ['track26-clip'],
    (sources, options) =>
      measureJoint(sources, options.channels?.map(positive) ?? [2, 32], options),
  ),
  jointOrders,
).option('--channels <counts...>', 'default: 2 32');

suiteCommand(convergence, 'the true error by iteration, beside MPTK')
  .addOption(length(2 ** 18))
  .option('--iterations <count>', 'default: the length', positive)
  .action(({ length, iterations, out }) =>
    record(convergence, measureConvergence(length, iterations), out),
  );

suiteCommand(eeg, 'epochs of EEG, beside empi, which EMPI names')
  .option('--epochs <count>', 'of 20 s each', positive, 100)
  .action(({ epochs, out }) => record(eeg, measureEeg(epochs), out));

suiteCommand(prebuilt, 'the prebuilt binary beside the build from source')
  .addOption(length(paperLength))
  .addOption(rows())
  .addOption(repeats(7))
  .action(({ row, length, repeats, out }) => {
    const sound = piano(length);
    const jobs = rowsOr(sevenRows, row).map((one) => paperJob(one, sound));
    return record(prebuilt, measurePrebuilt(jobs, repeats), out);
  });

program
  .command('show')
  .description('print the tables of a saved report, and draw its chart again')
  .argument('<report>', 'a JSON file', path)
  .action((file: string) => {
    const report: Report<unknown> | null = JSON.parse(readFileSync(file, 'utf8'));
    const suite = suites.find(({ name }) => name === report?.suite);
    if (!report || !suite) throw new Error(`${file} is not a report of this benchmark.`);
    show(suite, report, file);
  });

for (const [name, description] of [
  ['command', "the whole command against LTFAT's multigabormpd"],
  ['load', 'serving under load'],
]) {
  program
    .command(name)
    .description(description)
    .argument('[arguments...]')
    .helpOption(false)
    .allowUnknownOption()
    .action((args: string[]) => {
      const script = join(__dirname, `${name}.js`);
      process.exitCode =
        spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' }).status ?? 1;
    });
}

/** Where no suite is named, one of MPTK's dictionaries asks for the race with MPTK. */
function withSuite(words: string[]): string[] {
  const isNamed = program.commands.some((command) => command.name() === words[0]);
  return !isNamed && words.some((word) => /\.xml$/i.test(word)) ? ['mptk', ...words] : words;
}

program.parseAsync(withSuite(process.argv.slice(2)), { from: 'user' }).catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
});
