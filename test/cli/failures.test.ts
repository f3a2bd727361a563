import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { encodeWav } from 'multigabor/formats';
import { afterAll, describe, expect, test } from 'vitest';
import { silentFlac } from '../formats/audio-helpers';
import { audioBytes, audioFixture, fixture, newFolder, scratch } from '../formats/helpers';
import { command, expectOneLine, multigabor, outcomeOf } from './helpers';

const book = fs.readFileSync(fixture('books/version-1.json'), 'utf8');

describe.concurrent('one line names the cause, and nothing is written or harmed', () => {
  const withNan = Buffer.from(encodeWav({ sampleRate: 8000, channels: [new Float64Array(9)] }));
  withNan.writeFloatLE(Number.NaN, withNan.length - 8);
  const files = {
    'in.wav': audioBytes('same-s16.wav'),
    'empty.wav': '',
    'hour.flac': silentFlac(3600),
    'text.wav': 'Not sound at all',
    'nan.wav': withNan,
    'book.json': book,
    'cut.json': book.slice(0, 900),
    'new.json': book.replace('"version": 1', '"version": 7'),
    'long.json': book.replace(/ength": \d{4}/g, 'ength": 1024000000'),
    'range.json': book.replace(/"bin": \[\d+/, '"bin": [5000'),
  };
  const folder = newFolder();
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files))
    fs.writeFileSync(join(folder, name), content);

  async function expectRefusal(args: string, exit: number, cause: RegExp) {
    expectOneLine(await multigabor(folder, args.split(' ')), exit, cause);
    // The other runs share the folder, and each has its hidden probe there for a moment.
    const names = fs.readdirSync(folder).filter((name) => !name.startsWith('.'));
    expect(names).toEqual(Object.keys(files).sort());
    expect(fs.readFileSync(join(folder, 'in.wav')).equals(files['in.wav'])).toBe(true);
    expect(fs.readFileSync(join(folder, 'book.json'), 'utf8')).toBe(book);
  }

  test.each([
    ['decompos in.wav', /unknown command.*Did you mean decompose/],
    ['decompose', /which recording/],
    ['decompose in.wav -i in.wav', /one input/],
    ['decompose in.wav --maxiter 5', /unknown option.*--maxit/],
    ['decompose in.wav -d blakman,512,2048', /-d: .*blakman.*blackman/],
    ['decompose in.wav -d blackman,512', /window,hop,fftSize/],
    ['decompose in.wav -d hann,16,64,hann,64,256', /":" between/],
    ['decompose missing.wav -d hann,500,2048', /-d: .*500/],
    ['decompose in.wav -s -40', /did you mean 40/],
    ['decompose in.wav --maxit 1.5', /whole number/],
    ['decompose in.wav --kernthr 2', /--kernthr: .*2/],
    ['decompose in.wav --alg omp', /mp, cyclicmp, selfprojmp/],
    ['decompose in.wav --max-memory lots', /500M/],
    ['decompose in.wav -o in.wav', /in\.wav: this is the input/],
    ['decompose in.wav -o a.wav -r ./a.wav', /a\.wav: two outputs/],
    ['decompose in.wav --output=', /name is empty/],
    ['decompose in.wav -o a.mp3', /a\.mp3: .*WAV/],
    ['decompose in.wav -b a.txt', /a\.txt: .*\.json or \.arrow or \.csv/],
    ['decompose in.wav --plot a.jpg', /a\.jpg: .*\.png or \.svg/],
    ['decompose in.wav -o - --json', /standard output/],
    ['synthesize book.json', /--output/],
    ['synthesize book.json -o a.wav --only 3', /book\.json: .*0 to 2/],
    ['plot book.json -o a.svg --from 9', /0\.18 s/],
  ])('%s is bad usage', (args, cause) => expectRefusal(args, 2, cause));

  test.each([
    ['decompose missing.wav -o a.wav', /missing\.wav: no such file/],
    ['decompose two\nlines.wav', /two.lines\.wav: no such file/],
    ['decompose . -o a.wav', /\.: .*directory/],
    ['decompose empty.wav -o a.wav', /empty\.wav: it is empty/],
    ['decompose - -o a.wav', /standard input: it is empty/],
    ['decompose text.wav -o in.wav', /text\.wav: it is not audio/],
    ['decompose in.wav --max-memory 1K -o a.wav', /in\.wav: .*needs/],
    ['decompose hour.flac --max-memory 100M', /hour\.flac: its decoded sound needs.* 2\.54 GB/],
    ['decompose nan.wav -o a.wav', /nan\.wav: .*7/],
    ['decompose in.wav -d @text.wav,4,16', /text\.wav: .*window.*"Not"/],
    ['decompose text.wav -o a.wav -b no/b.json', /no\/b\.json: the folder no does not exist/],
    ['synthesize in.wav -o a.wav', /in\.wav: it is not a book/],
    ['synthesize cut.json -o a.wav', /cut\.json: .*cut short/],
    ['synthesize range.json -o a.wav', /range\.json: .*5000/],
    ['synthesize long.json -o a.wav', /long\.json: .*2,048,000,000 samples.*--max-memory/],
    ['plot book.json -o a.png --max-memory 1K', /book\.json: .*5,760 samples/],
    ['plot new.json -o a.png', /new\.json: .*version 7.*upgrade/],
    ['plot book.json -o a.png -i in.wav', /in\.wav: this is not the book's recording/],
    ['info empty.wav', /empty\.wav: it is empty/],
  ])('%j fails', (args, cause) => expectRefusal(args, 1, cause));
});

test('a rate that a WAV cannot hold is a warning', async () => {
  const slow = Buffer.from(book.replace(/"sampleRate": \d+/, '"sampleRate": 241.15'));
  const { code, stderr } = await multigabor(scratch(), ['synthesize', '-', '-o', 'a.wav'], slow);
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/^multigabor: warning: a\.wav: .*241\.15 Hz is written as 241 Hz\n$/),
  ]);
});

test('an hour of silence from a pipe is refused before the pipe ends', async () => {
  const child = spawn(process.execPath, [command, 'decompose', '-', '--max-memory', '100M']);
  child.stdin.on('error', () => {}).write(silentFlac(3600, false));
  // Without an input to end, the pipe stays open.
  const outcome = outcomeOf(Object.assign(child, { stdin: null }));
  expectOneLine(await outcome, 1, /standard input: its decoded sound needs.*streamAudio/);
});

test.each([['--help'], ['decompose', '--help'], ['--version'], ['info']])(
  'a reader that has left is no cause for a message: %s %s',
  async (...args) => {
    const child = spawn(process.execPath, [command, ...args]);
    child.stdout.destroy();
    const stderr = Buffer.concat(await child.stderr.toArray()).toString();
    expect(stderr).toBe('');
  },
);

describe.skipIf(process.platform === 'win32')('in a shell', () => {
  function withOldFile() {
    const folder = scratch();
    fs.copyFileSync(audioFixture('stereo.wav'), join(folder, 'old.wav'));
    const expectUnharmed = (...others: string[]) => {
      expect(fs.readdirSync(folder)).toEqual(['old.wav', ...others]);
      expect(fs.readFileSync(join(folder, 'old.wav')).equals(audioBytes('stereo.wav'))).toBe(true);
    };
    const shell = (line: string) =>
      spawn('sh', ['-c', line.replace('multigabor', 'exec "$0" "$1"'), process.execPath, command], {
        cwd: folder,
        env: { ...process.env, INPUT: audioFixture('same-s16.wav') },
      });
    return { folder, shell, expectUnharmed };
  }

  test('running out of room leaves no file, not even the one that fitted', async () => {
    const { shell, expectUnharmed } = withOldFile();
    const line = 'ulimit -f 20; multigabor decompose "$INPUT" -o old.wav --plot p.svg';
    expectOneLine(await outcomeOf(shell(line)), 1, /p\.svg: file too large/);
    expectUnharmed();
  });

  test.skipIf(!fs.existsSync('/dev/full')).each(['--help', 'info'])(
    'a full standard output is one line: %s',
    async (argument) => {
      const outcome = await outcomeOf(withOldFile().shell(`multigabor ${argument} > /dev/full`));
      expectOneLine(outcome, 1, /no space left/);
    },
  );

  test('a redirected input is not overwritten', async () => {
    const { shell, expectUnharmed } = withOldFile();
    const outcome = await outcomeOf(shell('multigabor decompose - -o old.wav < old.wav'));
    expectOneLine(outcome, 2, /this is the input/);
    expectUnharmed();
  });

  test.each(['SIGINT', 'SIGTERM'] as const)('%s during a write leaves no file', async (signal) => {
    const { folder, shell, expectUnharmed } = withOldFile();
    // The second output is a pipe, which holds the command up once the first has been drafted.
    const child = shell('mkfifo pipe; multigabor decompose "$INPUT" -o old.wav -r pipe');
    const outcome = outcomeOf(child);
    const sizeOf = (name: string) =>
      fs.statSync(join(folder, name), { throwIfNoEntry: false })?.size;
    const isDrafted = () => fs.readdirSync(folder).some((name) => name[0] === '.' && sizeOf(name));
    await expect.poll(isDrafted, { timeout: 30_000, interval: 10 }).toBe(true);
    child.kill(signal);
    expect(await outcome).toMatchObject({ signal, stdout: '', stderr: '' });
    expectUnharmed('pipe');
  });
});
