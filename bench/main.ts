// `npm run bench`. Tables go to standard output, everything else to standard error.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { type Dictionary, Parbuf } from 'multigabor';
import { syntax } from './internal';
import { type Report, record, type Suite, show } from './report';
import { paperLength, root } from './signal';
import { measureAlgorithms, otherAlgorithms } from './suites/algorithms';
import { convergence, measureConvergence } from './suites/convergence';
import { contestantNames, headline, measureHeadline } from './suites/headline';
import { measurePrebuilt, prebuilt } from './suites/prebuilt';
import { defaultJob, measureQuality, quality } from './suites/quality';
import { measureRobustness, robustness } from './suites/robustness';
import { measureScaling, scaling } from './suites/scaling';
import { headlineRows, paperJob, piano, type Row, recordings, rowNamed, tableRows } from './work';

function positive(text: string): number {
  const value = syntax.count(text);
  if (value === 0) throw new InvalidArgumentError('Expected at least 1.');
  return value;
}

/** npm runs a script in the package's folder, and says where it was called from. */
function path(text: string): string {
  return resolve(process.env.INIT_CWD ?? '', text);
}

function ownRow(text: string): Row {
  const dictionaries = syntax.dictionaries(text) as Dictionary[];
  // Refuses impossible dictionaries before anyone starts.
  new Parbuf().set({ dictionaries });
  return { label: 'own', dictionaries };
}

const program = new Command('npm run bench --')
  .description('LTFAT_MPD, MPTK_MPD and MPTK_CONFIG_FILENAME say where the peers are.')
  .enablePositionalOptions();

function suiteCommand(name: string, description: string, length: number): Command {
  return program
    .command(name, { isDefault: name === headline.name })
    .description(description)
    .option('--length <samples>', 'of the signals that the benchmark makes', positive, length)
    .addOption(
      new Option('-o, --out <file>', 'the JSON report; a chart goes beside it')
        .argParser(path)
        .default(join(root, 'build', 'results', `${name}.json`), `build/results/${name}.json`),
    );
}

const repeats = (count: number) =>
  new Option('--repeats <count>', 'processes for each figure').argParser(positive).default(count);
const rows = () => new Option('--row <names...>', 'rows of Table 1, such as 512/2048 or five/4');
const rowsOr = (fallback: Row[], names?: string[]) => names?.map(rowNamed) ?? fallback;

suiteCommand(headline.name, 'time, SNR and memory beside LTFAT and MPTK (the default)', paperLength)
  .addOption(rows())
  .addOption(new Option('--table', "all 26 rows of the paper's Table 1").conflicts('row'))
  .addOption(
    new Option('-d, --dict <spec>', 'your own dictionaries: blackman,512,2048:hann,128,512')
      .argParser(ownRow)
      .conflicts(['row', 'table']),
  )
  .addOption(
    new Option('-i, --input <file>', 'the first channel of your own audio')
      .argParser(path)
      .conflicts('length'),
  )
  .option('--iterations <count>', "default: the paper's, in proportion to the length", positive)
  .addOption(
    new Option('--only <names...>', 'contestants')
      .choices(contestantNames)
      .default(contestantNames, 'all'),
  )
  .addOption(repeats(3))
  .option('--mptk-repeats <count>', 'the same for MPTK, which takes minutes a row', positive, 1)
  .action(
    async ({ row, table, dict, input, length, iterations, out, only, repeats, mptkRepeats }) => {
      const chosen: Row[] = dict ? [dict] : rowsOr(table ? tableRows : headlineRows, row);
      const [sound] = input ? await recordings([input]) : [piano(length)];
      const jobs = chosen.map((one) => paperJob(one, sound, iterations));
      await record(headline, measureHeadline(jobs, { only, repeats, mptkRepeats }), out);
    },
  );

suiteCommand(quality.name, 'local against global order, at equal iterations and error', paperLength)
  .argument('[audio...]', 'files to compare on as well')
  .addOption(rows())
  .action(async (files: string[], { row, length, out }) => {
    const own = (await recordings(files.map(path))).map(defaultJob);
    const sound = piano(length);
    const jobs = rowsOr(headlineRows, row).map((one) => paperJob(one, sound));
    await record(quality, measureQuality([...jobs, ...own]), out);
  });

suiteCommand(robustness.name, 'both orders on a clip, noise, a tone, a click and silence', 1e6)
  .addOption(repeats(5))
  .action(({ length, repeats, out }) =>
    record(robustness, measureRobustness(length, repeats), out),
  );

suiteCommand(scaling.name, 'local order on ten times the samples and iterations', paperLength)
  .addOption(rows())
  .addOption(repeats(3))
  .action(({ row = ['512/2048', 'five/4'], length, repeats, out }) =>
    record(scaling, measureScaling(row.map(rowNamed), length, repeats), out),
  );

suiteCommand(convergence.name, 'the true error by iteration, beside MPTK', 2 ** 18)
  .option('--iterations <count>', 'default: the length', positive)
  .action(({ length, iterations, out }) =>
    record(convergence, measureConvergence(length, iterations), out),
  );

suiteCommand(otherAlgorithms.name, 'cyclic and self-projected pursuit beside LTFAT', 1e6)
  .argument('[audio...]', 'files to compare on as well')
  .option('-s, --snr <dB>', "LTFAT's target", syntax.signalToNoise, 40)
  .addOption(repeats(3))
  .action(async (files: string[], { length, snr, repeats, out }) => {
    const sounds = [...(await recordings(files.map(path))), piano(length)];
    await record(otherAlgorithms, measureAlgorithms(sounds, snr, repeats), out);
  });

suiteCommand(prebuilt.name, 'the prebuilt binary beside the build from source', paperLength)
  .addOption(rows())
  .addOption(repeats(7))
  .action(({ row, length, repeats, out }) => {
    const sound = piano(length);
    const jobs = rowsOr(headlineRows, row).map((one) => paperJob(one, sound));
    return record(prebuilt, measurePrebuilt(jobs, repeats), out);
  });

const suites: Suite<unknown>[] = [
  headline,
  quality,
  robustness,
  scaling,
  convergence,
  otherAlgorithms,
  prebuilt,
];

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

program.parseAsync().catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
});
