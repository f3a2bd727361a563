import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decomposeChannels } from 'multigabor';
import { createProcessor } from 'multigabor/bullmq';
import { readAudio, readBook } from 'multigabor/formats';
import { expect, test, vi } from 'vitest';
import { expectOneLine, multigabor, succeed } from '../cli/helpers';
import { scratch } from '../formats/helpers';
import { channelsOf, example, exampleBytes, snrDb, soundOf } from './helpers';

const stereo = example('stereo.wav');

test("the command picks MPTK's atoms, and writes them for it", async () => {
  const folder = scratch();
  const asMptk = '--joint --edges inside --pedanticsearch --order global --kernthr 1e-9'.split(' ');
  const work = [stereo, '-d', example('stereo.dict.xml'), '--maxit', '40', ...asMptk];
  const run = await multigabor(folder, ['decompose', ...work, '-b', 'a.xml', '-b', 'a.bin']);
  expect(run.stdout).toContain(
    'All channels: stopped at the most iterations, measured error -13.11',
  );
  expect(run.stdout).toMatch(/^Channel 1: measured error/m);
  expect(run.stderr).toMatch(/^[^\n]*stereo\.wav: the target .* only 13.11 dB; raise --maxit.*\n$/);
  const theirs = soundOf(await readBook(example('stereo.book.bin')));
  for (const name of ['a.xml', 'a.bin']) {
    expect(snrDb(theirs, soundOf(await readBook(join(folder, name))))).toBeGreaterThan(100);
  }
});

test('--joint counts the channels together, and warns of none that falls short alone', async () => {
  const folder = scratch();
  const outputs = ['-r', 'rest.wav', '-o', 'sum.wav', '--encoding', 'float64', '--json'];
  const { stdout } = await succeed(folder, [
    'decompose',
    stereo,
    '--joint',
    '-s',
    '10',
    ...outputs,
  ]);
  const signal = await channelsOf('stereo.wav');
  const { channels, ...joint } = await decomposeChannels(signal, { errorDb: -10 });
  expect(channels.some(({ errorDb }) => errorDb > -10)).toBe(true);
  expect(JSON.parse(stdout).joint).toEqual(joint);
  const [sum, rest] = await Promise.all(
    ['sum.wav', 'rest.wav'].map((name) => readAudio(join(folder, name))),
  );
  expect(sum.channels).toEqual(channels.map(({ approximation }) => approximation));
  expect(rest.channels[1][99]).toBe(signal[1][99] - sum.channels[1][99]);
});

test("every command takes MPTK's books, from a pipe too", async () => {
  const [folder, book] = [scratch(), example('gabor_dirac.book.xml')];
  const [{ stdout }] = await Promise.all([
    succeed(folder, ['info', '-'], exampleBytes('quad.book.bin')),
    succeed(folder, ['synthesize', book, '-o', 'a.wav']),
    succeed(folder, ['plot', book, '-o', 'a.svg']),
    succeed(folder, ['convert', book, '-o', 'a.arrow']),
  ]);
  expect(stdout).toMatch(/8,000 Hz, 4 channels.*iters=24/s);
  const { channels } = await readAudio(join(folder, 'a.wav'));
  expect(snrDb(await channelsOf('mono.wav'), channels)).toBeCloseTo(13.997, 3);
  expect(readFileSync(join(folder, 'a.svg'), 'utf8')).toContain('39 atoms');
  expect(await readBook(join(folder, 'a.arrow'))).toMatchObject(await readBook(book));
});

test('what cannot be mapped gets one line, before any long work', async () => {
  const folder = scratch();
  copyFileSync(example('stereo.dict.xml'), join(folder, 'own.xml'));
  await succeed(folder, ['decompose', stereo, '-s', '3', '--detrend', 'mean', '-b', 'trend.json']);
  const endless = ['decompose', stereo, '-s', '999', '--maxit', '1e15'];
  const cases: [string[], number, RegExp][] = [
    [[...endless, '-d', example('gabor_dirac.dict.xml')], 1, /line 11: a block of type "dirac"/],
    [[...endless, '-d', 'hamming,64,256', '-b', 'a.bin'], 1, /a\.bin: MPTK has no window like/],
    [[...endless, '--detrend', 'mean', '-b', 'a.bin'], 1, /a\.bin: .* no place for a trend/],
    [[...endless, '-d', 'own.xml', '-b', 'own.xml'], 2, /never overwrites/],
    [[...endless, '-d', example('stereo.book.xml')], 1, /a book of MPTK, not a dictionary/],
    [['convert', 'trend.json', '-o', 'a.bin'], 1, /a\.bin: .* trend.*--detrend none/],
    [['info', example('mdct.book.bin')], 1, /atom 0 is of type "mdct"/],
  ];
  const check = async ([args, exit, cause]: (typeof cases)[number]) =>
    expectOneLine(await multigabor(folder, args), exit, cause);
  await Promise.all(cases.map(check));
  expect(existsSync(join(folder, 'a.bin'))).toBe(false);
});

test('a job in the queue may be joint', async () => {
  const root = scratch();
  writeFileSync(join(root, 'in.wav'), exampleBytes('stereo.wav'));
  const data = { input: 'in.wav', book: 'out.bin', joint: true, options: { errorDb: -10 } };
  const job = {
    data,
    stalledCounter: 0,
    attemptsMade: 0,
    opts: {},
    updateProgress: vi.fn(async () => {}),
  };
  const result = await createProcessor({ root })(job as never);
  const { channels, ...joint } = await decomposeChannels(
    await channelsOf('stereo.wav'),
    data.options,
  );
  expect(result.joint).toEqual(joint);
  const written = soundOf(await readBook(join(root, 'out.bin')));
  expect(
    snrDb(
      channels.map(({ approximation }) => approximation),
      written,
    ),
  ).toBeGreaterThan(200);
});

test("the manual's commands and its program run with its dictionary", async () => {
  const [folder, manual] = [scratch(), readFileSync('docs/mptk.md', 'utf8')];
  const block = (language: string) => manual.split(`\`\`\`${language}\n`)[1].split('```')[0];
  writeFileSync(join(folder, 'dictionary.xml'), block('xml'));
  copyFileSync('test/reference/signals/piano.wav', join(folder, 'song.wav'));
  for (const line of block('sh').trim().split('\n'))
    await succeed(folder, line.split(' ').slice(1));
  const [song, rebuilt] = await Promise.all(
    ['song.wav', 'rebuilt.wav'].map((name) => readAudio(join(folder, name))),
  );
  expect(snrDb(song.channels, rebuilt.channels)).toBeCloseTo(20, 1);

  const byCommand = readFileSync(join(folder, 'book.bin'));
  const program = block('js').replace(/'(multigabor.*)'/g, (_, name) =>
    JSON.stringify(pathToFileURL(require.resolve(name))),
  );
  rmSync(join(folder, 'book.bin'));
  execFileSync(process.execPath, ['--input-type=module', '--eval', program], { cwd: folder });
  expect(readFileSync(join(folder, 'book.bin')).equals(byCommand)).toBe(true);
});
