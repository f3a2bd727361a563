import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decomposeSync, describeAtoms, dictionariesFor } from 'multigabor';
import { encodeWav, readBook, readSignal } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { scratch } from '../formats/helpers';
import { bytesOf, edfBytes } from '../formats/signal-helpers';
import { addBurst, background, eegRate } from '../support/eeg';
import { expectOneLine, multigabor, short, succeed } from './helpers';

const length = 20 * eegRate;
const spindle = { time: 8.2, frequency: 13.1, width: 0.66, amplitude: 40 };
const eeg = addBurst(background(length, 10), spindle).map((sample) => sample + 5000);
const dictionaries = dictionariesFor({ sampleRate: eegRate, length });

function folderWithEdf(): string {
  const folder = scratch();
  const stored = {
    unit: 'uV',
    samples: eeg.map((x) => Math.round(4 * x)),
    range: [0, 8000, 0, 32000],
  };
  const channels = [
    { label: 'Resp', samples: new Int16Array(20) },
    { ...stored, label: 'C3' },
    { ...stored, label: '=1,"<a>"' },
  ];
  writeFileSync(join(folder, 'night.edf'), edfBytes(channels, { records: 20 }));
  return folder;
}

test('an EDF gets the defaults for measurements, and its labels reach every output', async () => {
  const folder = folderWithEdf();
  const args = 'decompose night.edf --channels C3,2 -s 6 -b a.arrow -b a.csv --plot a.svg';
  const { code, stdout, stderr } = await multigabor(folder, args.split(' '));
  expect({ code, stderr }).toEqual({
    code: 0,
    stderr: 'night.edf is not audio, so it gets -d auto --edges zeros --detrend linear\n',
  });
  expect(stdout).toMatch(
    /Channel 0 \(C3, in uV\): target reached.*\n {2}trend 50\d\d uV [+-] .* uV\/s\n/,
  );

  const file = await readBook(join(folder, 'a.arrow'));
  const { channels } = await readSignal(join(folder, 'night.edf'), { channels: ['C3'] });
  const options = { dictionaries, edges: 'zeros', detrend: 'linear', errorDb: -6 } as const;
  const { approximation: _, ...book } = decomposeSync(channels[0], options);
  const names = { labels: ['C3', '=1,"<a>"'], units: ['uV', 'uV'] };
  expect(file).toEqual({ sampleRate: eegRate, channels: [book, book], ...names });

  const rows = readFileSync(join(folder, 'a.csv'), 'utf8').trim().split('\n');
  const { energy, width, bandwidth } = describeAtoms(book, eegRate);
  expect(rows[0]).toMatch(/,phase,energy,width,bandwidth,label,unit$/);
  expect(rows[1]).toContain(`,${energy[0]},${width[0]},${bandwidth[0]},"C3","uV"`);
  expect(rows.at(-1)).toMatch(/,"'=1,""<a>""","uV"$/);

  const picture = readFileSync(join(folder, 'a.svg'), 'utf8');
  expect(picture).toMatch(/>=1,&#34;&#60;a&#62;&#34; · .*>uV</s);
  await succeed(folder, [
    'plot',
    'a.arrow',
    '-i',
    'night.edf',
    '--title',
    'night.edf',
    '-o',
    'b.svg',
  ]);
  expect(readFileSync(join(folder, 'b.svg'), 'utf8')).toBe(picture);
  await succeed(folder, ['plot', 'a.arrow', '--channels', 'c3', '-o', 'c.svg']);
  expect(readFileSync(join(folder, 'c.svg'), 'utf8')).toMatch(/1 of 2 channels.*>C3 · /s);
});

test('flags overrule those defaults, and raw floats come through a pipe', async () => {
  const flags =
    '--rate 128 --raw float64 -s 6 --edges inside --detrend mean --alg sparse --effort 2';
  const args = ['decompose', '-', ...flags.split(' '), '-d', 'auto', '--json'];
  const { stdout } = await succeed('.', args, bytesOf(eeg));
  const { atoms, trend, errorDb } = decomposeSync(eeg, {
    ...{ dictionaries, errorDb: -6, edges: 'inside', detrend: 'mean' },
    ...{ algorithm: 'sparse', effort: 2 },
  } as const);
  expect(JSON.parse(stdout).channels).toMatchObject([{ atoms: atoms.count, trend, errorDb }]);
});

test('audio keeps its defaults, and a mean that holds most of the energy gets a warning', async () => {
  const wav = encodeWav({ sampleRate: 8000, channels: [eeg.map((sample) => sample / 1e4)] });
  const args = ['decompose', '-', '-d', short, '-s', '10'];
  const { code, stdout, stderr } = await multigabor('.', args, wav);
  expect(stderr).toMatch(/^multigabor: warning: .* mean of 0.5 holds 100 % .*--detrend.*\n$/);
  expect([code, stdout]).toEqual([0, expect.not.stringContaining('trend')]);
  await succeed('.', [...args, '--detrend', 'mean'], wav);
});

test.each([
  [[], 1, /differ in rate: at 1 Hz, 0 "Resp"; at 128 Hz, 1 "C3".*--channels/],
  [['--channels', '"1"'], 1, /no channel is labelled "1"/],
  [['--channels', 'C3,,1'], 2, /labels or indices/],
  [['--rate', '0'], 2, /above 0/],
  [['--effort', '2'], 2, /--effort is for --alg sparse/],
  [['--alg', 'sparse', '--effort', '4'], 2, /--effort: .*1, 2 or 3/],
])('the flags %j are refused in one line', async (flags, code, cause) => {
  expectOneLine(
    await multigabor(folderWithEdf(), ['decompose', 'night.edf', ...flags]),
    code,
    cause,
  );
});

test("the manual's programs find the spindles that it says, and its commands run", async () => {
  const manual = readFileSync('docs/signals.md', 'utf8');
  const blocks = (language: string) =>
    [...manual.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
      ([, code]) => code,
    );
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/multigabor'), 'junction');
  writeFileSync(join(folder, 'example.mjs'), blocks('js').join('\n'));
  const printed = execFileSync(process.execPath, ['example.mjs'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(printed).toBe(blocks('text').join(''));
  const commands = [
    ...blocks('sh')
      .join('')
      .matchAll(/^multigabor (.* eeg\.csv [^#\n]*)/gm),
  ];
  expect(commands).not.toHaveLength(0);
  for (const [, line] of commands) {
    expect(await multigabor(folder, line.trim().split(' '))).toMatchObject({ code: 0 });
  }
});

test('a WAV under the name of an EDF, and a stall at the ends, each get a warning', async () => {
  const flags = '--channels C3 --edges inside -d hann,1024,4096 -o out.edf'.split(' ');
  const { stderr } = await multigabor(folderWithEdf(), ['decompose', 'night.edf', ...flags]);
  expect(stderr).toMatch(/out\.edf: samples are written as WAV.*not reached.*--edges zeros/s);
});
