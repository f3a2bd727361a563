// Every flag and all of the help. A subcommand's own file is loaded only when it runs, which
// keeps `--help` clear of the addon and the decoders.

import { Command, Option } from 'commander';
import * as parse from './arguments';

/** The flags of `multigabormpd` for the pursuit, and one for each further option of the API. */
function withPursuitFlags(command: Command): Command {
  return command
    .optionsGroup('What to look for:')
    .option(
      '-d, --dict <list>',
      'dictionaries as window,hop,fftSize[,windowLength], joined by ":"; MPTK\'s .xml; or auto, for ' +
        'windows that suit the rate and the length (default for audio: see "multigabor info")',
      parse.dictionaryChoice,
    )
    .addOption(
      new Option(
        '--edges <name>',
        'what lies beyond the ends (default for audio: periodic)',
      ).choices(['periodic', 'zeros', 'inside']),
    )
    .addOption(
      new Option('--detrend <name>', 'what to take out first (default for audio: none)').choices([
        'none',
        'mean',
        'linear',
      ]),
    )
    .option('--joint', 'give all channels the same atoms, and count their errors together')
    .option('-s, --snr <dB>', 'signal-to-noise ratio to reach', parse.signalToNoise, 40)
    .option('--maxit <count>', 'most iterations for a channel', parse.count)
    .option('--maxat <count>', 'most atoms for a channel', parse.count)
    .option('--atprodtol <dB>', 'stop once atoms fall this far, as in -80', parse.number)
    .optionsGroup('How to look:')
    .addOption(
      new Option('--alg <name>', 'algorithm').choices(['mp', 'cyclicmp', 'selfprojmp', 'sparse']),
    )
    .option('--effort <level>', 'of sparse, from 1 to 3: fewer atoms, in more time', parse.count)
    .option('--pedanticsearch', 'rank atoms by the energy they remove')
    .option('--kernthr <share>', 'where kernels are cut off (default: 1e-4)', parse.number)
    .addOption(new Option('--phase <name>', 'phase convention').choices(['timeinv', 'freqinv']))
    .addOption(
      new Option('--reset <when>', 'when to analyse the true residual again')
        .choices(['auto', 'never'])
        .conflicts(['resetIterations', 'resetDb']),
    )
    .option('--reset-iterations <count>', 'do so after this many iterations', parse.count)
    .option('--reset-db <dB>', 'do so once the error has changed by this, as in -10', parse.number)
    .addOption(new Option('--order <name>', 'order of the picks').choices(['local', 'global']))
    .option('--threads <count>', 'threads to use; the result is the same', parse.count)
    .addOption(memoryFlag())
    .option('--seglen <seconds>', 'accepted for multigabormpd, and ignored', parse.number);
}

function encodingFlag(): Option {
  return new Option('--encoding <name>', 'samples of a written WAV; float32 unless given').choices([
    'pcm16',
    'pcm24',
    'pcm32',
    'float32',
    'float64',
  ]);
}

function rawFlag(): Option {
  const meaning = 'raw floats: float32 or float64, and any count of channels, as in float32,4';
  return new Option('--raw <layout>', meaning).argParser(parse.rawLayout);
}

function memoryFlag(): Option {
  const flag = new Option('--max-memory <size>', 'refuse a job that needs more, as in 2G');
  return flag.argParser(parse.bytes);
}

function examples(...lines: [purpose: string, args: string][]): string {
  const paragraphs = lines.map(([purpose, args]) => `  # ${purpose}\n  multigabor ${args}`);
  return `\nExamples:\n${paragraphs.join('\n\n')}`;
}

/** Without its action, which the demonstration replaces. */
export function decomposeCommand(): Command {
  const command = new Command('decompose')
    .summary('find the atoms of a recording')
    .description(
      'Find the atoms of a recording, for each channel on its own unless --joint. For all but audio, the ' +
        'defaults are -d auto --edges zeros --detrend linear.',
    )
    .argument('[input]', 'audio, EDF, BDF, a text table, .npy or raw floats; - for standard input')
    .optionsGroup('Files:')
    .option('-i, --input <file>', 'the input, as multigabormpd takes it')
    .option('--channels <list>', 'those to read, by label or index, as in C3,C4', parse.channels)
    .option('--rate <hertz>', 'the sample rate, where the input does not give it', parse.rate)
    .addOption(rawFlag())
    .option('-o, --output <file>', 'write the approximation, as WAV')
    .option('-r, --residual <file>', 'write what is left, as WAV')
    .option(
      '-b, --book <file>',
      'write the atoms: .json, .arrow, .csv, or for MPTK .xml or .bin',
      parse.repeated,
    )
    .option('--plot <file>', 'draw them: .png, .svg, or .html to zoom and listen', parse.repeated)
    .addOption(encodingFlag());
  return withPursuitFlags(command)
    .optionsGroup('Reports:')
    .option('--json', 'print the result as JSON')
    .option('--verbose', 'tell each step and its time')
    .addHelpText(
      'after',
      examples(
        ['Atoms and a picture', 'decompose song.flac -b song.arrow --plot song.png'],
        [
          'Two dictionaries of your choice, down to 30 dB',
          'decompose song.wav -d blackman,512,2048:hann,128,512 -s 30 -o approx.wav',
        ],
        [
          'The 1000 strongest atoms, for a spreadsheet',
          'decompose song.mp3 --maxat 1000 -b song.csv',
        ],
        ['Two channels of an EEG', 'decompose night.edf --channels C3,C4 -s 20 -b atoms.csv'],
        ['In a pipe', 'decompose - --json < song.wav'],
      ),
    );
}

function synthesizeCommand(): Command {
  return new Command('synthesize')
    .summary('turn a book, or some of its layers, into sound')
    .description('Turn a book, or some of its layers, into sound.')
    .argument('<book>', 'a JSON, Arrow or MPTK book; - for standard input')
    .requiredOption('-o, --output <file>', 'the WAV to write; - for standard output')
    .option(
      '--only <layers>',
      'dictionaries by index, as in 0,2; or transients (the shortest window) or tones (the rest)',
      parse.layers,
    )
    .addOption(encodingFlag())
    .addOption(memoryFlag())
    .addHelpText(
      'after',
      examples(
        ['The approximation', 'synthesize song.arrow -o approx.wav'],
        ['The attacks alone', 'synthesize song.arrow --only transients -o attacks.wav'],
      ),
    );
}

function plotCommand(): Command {
  return new Command('plot')
    .summary("draw a book's atoms and layers")
    .description("Draw a book's atoms on a time-frequency map, and the waveform of each layer.")
    .argument('<book>', 'a JSON, Arrow or MPTK book; - for standard input')
    .requiredOption(
      '-o, --output <file>',
      'the picture to write: .png, .svg or .html',
      parse.repeated,
    )
    .option('-i, --input <file>', 'the recording, to draw the residual too')
    .addOption(rawFlag())
    .option('--from <seconds>', 'where the picture starts', parse.number)
    .option('--to <seconds>', 'where it ends', parse.number)
    .option('--max-frequency <hertz>', 'the top of the map', parse.number)
    .option(
      '--channels <list>',
      'channels by label or index (default: the first 8; for .html, 256)',
      parse.channels,
    )
    .option('--title <text>', "the heading (default: the book's name)")
    .addOption(memoryFlag())
    .addHelpText(
      'after',
      examples(
        ['The whole book', 'plot song.arrow -o song.png'],
        ['A page on which to zoom and listen', 'plot song.arrow -o song.html'],
        [
          'Two seconds, up close',
          'plot song.arrow --from 10 --to 12 --max-frequency 4000 -o bar.svg',
        ],
      ),
    );
}

function convertCommand(): Command {
  return new Command('convert')
    .summary('write a book in another format, or make an edited table a book again')
    .description('Write a book in another format, or make an edited table a book again.')
    .argument('<book>', 'a JSON, Arrow or MPTK book, or an Arrow table; - for standard input')
    .requiredOption(
      '-o, --output <file>',
      'the book to write: .json, .arrow, .csv, or for MPTK .xml or .bin',
      parse.repeated,
    )
    .option('--like <book>', 'the book that the table came from, for the header that it has lost')
    .addOption(memoryFlag())
    .addHelpText(
      'after',
      examples(
        ['For a spreadsheet', 'convert song.arrow -o song.csv'],
        ['After pandas, polars or DuckDB', 'convert table.arrow --like song.arrow -o edited.arrow'],
      ),
    );
}

function infoCommand(): Command {
  return new Command('info')
    .summary('describe a book, or this installation')
    .description('Describe a book or, without one, this installation and its windows.')
    .argument('[book]', 'a JSON, Arrow or MPTK book; - for standard input')
    .option('--json', 'print it as JSON')
    .addOption(memoryFlag())
    .addHelpText('after', examples(['Which dictionary is which', 'info song.arrow']));
}

export function createProgram(): Command {
  const { version } = require('../../package.json') as { version: string };
  return new Command('multigabor')
    .description('Write a recording as a short sum of Gabor atoms: clicks, attacks and tones.')
    .version(version)
    .addCommand(
      decomposeCommand().action(async (input, flags) =>
        (await import('./decompose.js')).decomposeFile(input, flags),
      ),
    )
    .addCommand(
      synthesizeCommand().action(async (book, flags) =>
        (await import('./synthesize.js')).synthesizeFile(book, flags),
      ),
    )
    .addCommand(
      plotCommand().action(async (book, flags) => (await import('./plot.js')).plot(book, flags)),
    )
    .addCommand(
      convertCommand().action(async (book, flags) =>
        (await import('./convert.js')).convert(book, flags),
      ),
    )
    .addCommand(
      infoCommand().action(async (book, flags) => (await import('./info.js')).info(book, flags)),
    )
    .addHelpText(
      'after',
      examples(
        ['Atoms and a picture', 'decompose song.flac -b song.arrow --plot song.png'],
        ['The tones alone', 'synthesize song.arrow --only tones -o tones.wav'],
        ['All flags of a command', 'decompose --help'],
      ),
    );
}
