import { join } from 'node:path';
import {
  type Atom,
  type Book,
  decomposeSync,
  describeAtoms,
  filterAtoms,
  synthesize,
} from 'multigabor';
import { readBook } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { short, succeed } from '../cli/helpers';
import { audioFixture, randomBook, scratch } from '../formats/helpers';
import { notes } from '../support/signals';
import { gapDb, hasNoBrowser, open, show } from './visit';

const sampleRate = 8192;
/** Five seconds, which is more than one block of the page's synthesis. */
const length = 5 * sampleRate;
const stereo = {
  sampleRate,
  channels: [3000, 2000].map((count) => randomBook(count, length - 100)),
};

/** A strong atom at 1.5 s and 1,024 Hz, and a weak one at 4 s and 3,072 Hz. */
const pair: Book = {
  ...randomBook(2, length, { dictionaries: [{ window: 'hann', hop: 64, fftSize: 256 }] }),
  atoms: {
    count: 2,
    dictionary: Uint8Array.of(0, 0),
    frame: Uint32Array.of(192, 512),
    bin: Uint32Array.of(32, 96),
    re: Float64Array.of(3, 0.1),
    im: Float64Array.of(4, 0),
  },
};

function expectSound(channels: ArrayLike<number>[], books: Book[]): void {
  expect(channels).toHaveLength(books.length);
  for (const [at, book] of books.entries())
    expect(gapDb(channels[at], synthesize(book))).toBeLessThan(-80);
}

const kept = (keep: (atom: Atom) => boolean, books = stereo.channels) =>
  books.map((book) => filterAtoms(book, sampleRate, keep));

/** Notes the samples that go to the sound card, and the places of the cursor. */
const listener = `{
  Object.assign(window, { pieces: [], places: new Set() });
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when) {
    pieces.push([0, 1].map((ear) => Array.from(this.buffer.getChannelData(ear))));
    start.call(this, when);
  };
  const cursor = document.getElementById('cursor');
  const note = () => cursor.hidden || places.add(parseFloat(cursor.style.translate));
  new MutationObserver(note).observe(cursor, { attributes: true });
}`;

describe.skipIf(hasNoBrowser)('the page, in Chromium (skipped without one on the PATH)', () => {
  test('shows labels, units and times before the start, and saves the trend', async () => {
    const dictionaries = [{ window: 'hann', hop: 16, fftSize: 128 }] as const;
    const samples = notes(1000, 1, 100).map((sample, at) => sample + 3 + at / 500);
    const book = decomposeSync(samples, { dictionaries, edges: 'zeros', detrend: 'linear' });
    const names = { labels: ['<b>C3</b>'], units: ['µV'] };
    const visit = await show({ sampleRate, channels: [book], ...names });
    expect(await visit.page.locator('#marks .name').textContent()).toBe('<b>C3</b>');
    expectSound((await visit.save()).channels, [book]);

    const early = filterAtoms(book, sampleRate, ({ time }) => time < 0);
    const { page } = await show({ sampleRate: 1 / 600, channels: [early], ...names });
    await page.locator('#stage').press('n');
    expect(await page.getByRole('tooltip').textContent()).toMatch(/Time-[\d.]+ d.*µHz.*\d µV$/);
  });

  test('zooms and moves by wheel and drag, and tells of the atom under the pointer', async () => {
    const visit = await show({ sampleRate, channels: [pair] });
    const { page } = visit;
    const tip = page.getByRole('tooltip');
    const [x, y] = await visit.placeOf(1.5, 1024);
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, -900);
    await expect
      .poll(async () => (await visit.ticks('time')).map(({ value }) => value))
      .toContain(1.55);
    expect(Math.abs((await visit.placeOf(1.5, 1024))[0] - x)).toBeLessThan(16);

    await visit.drag([1.5, 2000], [1.6, 2000]);
    expect((await visit.placeOf(1.5, 1024))[0]).toBeGreaterThan(x + 250);
    await page.mouse.move(...(await visit.placeOf(1.5, 1024)));
    const amplitude = describeAtoms(pair, sampleRate).amplitude[0].toPrecision(3);
    expect(await tip.locator('dd').allTextContents()).toEqual([
      '1.5 s',
      '1,024 Hz',
      '15.6 ms',
      '64 Hz',
      amplitude,
    ]);
    await page.mouse.move(...(await visit.placeOf(1.52, 1024)));
    expect(await tip.isVisible()).toBe(false);
  });

  test('has a logarithmic axis, on which an atom lies at its frequency', async () => {
    const visit = await show({ sampleRate, channels: [pair] });
    const [x] = await visit.placeOf(1.5, 0);
    const linear = (await visit.placeOf(0, 1000))[1];
    await visit.page.getByLabel('Log').check();
    const y = (await visit.ticks('frequency')).find(({ value }) => value === 1000)?.place as number;
    expect(linear - y).toBeGreaterThan(100);
    await visit.page.mouse.move(x, y - 3);
    expect(await visit.page.getByRole('tooltip').textContent()).toContain('1,024 Hz');
  });

  test('zooms between two fingers', async () => {
    const visit = await show({ sampleRate, channels: [pair] }, {}, { hasTouch: true });
    const [[left, y], [right]] = [await visit.placeOf(2, 2000), await visit.placeOf(3, 2000)];
    const screen = await visit.page.context().newCDPSession(visit.page);
    const touch = (type: 'touchStart' | 'touchMove' | 'touchEnd', ...places: number[]) =>
      screen.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: places.map((x, id) => ({ x, y, id })),
      });
    await touch('touchStart', left, right);
    await touch('touchMove', left - 150, right + 100);
    await touch('touchEnd');
    await expect.poll(async () => (await visit.placeOf(2, 0))[0]).toBeCloseTo(left - 150, 0);
    expect((await visit.placeOf(3, 0))[0]).toBeCloseTo(right + 100, 0);
  });

  test('saves what is left after muting a layer and a box, and keeping a box', async () => {
    const visit = await show(stereo);
    const { page } = visit;
    await page.getByLabel(/^Layer 1/).uncheck();
    await page.getByLabel('Mute').check();
    await page.getByLabel(/^Layer 0/).uncheck();
    // The borders lie halfway between the frames and the bins of the layer that is left.
    const [from, to, low, high] = [128.5 / 128, 384.5 / 128, 32 * 30.5, 32 * 80.5];
    await page.getByLabel('Channel 1').uncheck();
    await visit.drag([from, high], [to, low]);
    await page.getByLabel('Channel 1').check();
    const isInBox = ({ time, frequency }: Atom) =>
      time > from && time < to && frequency > low && frequency < high;
    const rest = kept((atom) => atom.dictionary === 2 && !isInBox(atom));
    const wav = await visit.save();
    expect(wav).toMatchObject({ sampleRate, warnings: [] });
    expectSound(wav.channels, rest);

    await page.getByLabel('Undo').click();
    await page.getByLabel('Channel 0').uncheck();
    await page.getByLabel('Keep', { exact: true }).check();
    await visit.drag([to, low], [from, high]);
    const [inside] = kept((atom) => atom.dictionary === 2 && isInBox(atom), [stereo.channels[1]]);
    expect(await page.getByRole('status').textContent()).toBe(
      `${inside.atoms.count} of 5,000 atoms selected`,
    );
    expectSound((await visit.save()).channels, [inside]);
  });

  test('keeps the strongest atoms, by number and by slider', async () => {
    const [book] = stereo.channels;
    const visit = await show({ sampleRate, channels: [book] });
    await visit.page.getByLabel('Number of atoms').fill('123');
    const sizes = book.atoms.re.map((re, atom) => Math.hypot(re, book.atoms.im[atom]));
    const least = sizes.toSorted().at(-123) as number;
    expectSound((await visit.save()).channels, [
      filterAtoms(book, 1, (_, atom) => sizes[atom] >= least),
    ]);
    await visit.page.getByRole('slider', { name: 'Strongest' }).press('Home');
    expect(await visit.page.getByRole('status').textContent()).toBe('1 of 3,000 atoms selected');
  });

  test.each([
    ['freqinv, odd sizes and long windows', 40_000, 'freqinv', 1],
    ['a signal shorter than its windows, at a tiny scale', 50, 'timeinv', 1e-30],
  ] as const)('sounds as synthesize does with %s', async (_, samples, phase, scale) => {
    const dictionaries = [
      { window: 'sine', hop: 3, fftSize: 9, windowLength: 7 },
      { window: 'gauss', hop: 27, fftSize: 81 },
    ] as const;
    const book = randomBook(2000, samples, { phase, dictionaries: [...dictionaries] });
    for (const part of [book.atoms.re, book.atoms.im]) part.set(part.map((value) => scale * value));
    expectSound((await (await show({ sampleRate, channels: [book] })).save()).channels, [book]);
  });

  test('plays what is shown, with a moving cursor', async () => {
    const visit = await show(stereo, { from: 3.75, to: 4.5 });
    const { page } = visit;
    await page.evaluate(listener);
    await page.getByLabel(/^Layer 2/).uncheck();
    await page.getByRole('button', { name: 'Play' }).click();
    await page.getByRole('button', { name: 'Play' }).waitFor();
    const heard = await page.evaluate<number[][][]>('pieces');
    for (const [ear, book] of kept(({ dictionary }) => dictionary < 2).entries()) {
      // The player's own gain restores the scale, which is the largest amplitude.
      const scale = Math.max(
        ...stereo.channels.flatMap((each) => [...describeAtoms(each, 1).amplitude]),
      );
      const samples = heard.flatMap((piece) => piece[ear]).map((sample) => scale * sample);
      expect(
        gapDb(samples, synthesize(book).subarray(3.75 * sampleRate, 4.5 * sampleRate)),
      ).toBeLessThan(-80);
    }
    const path = await page.evaluate<number[]>('[...places]');
    expect(path.length).toBeGreaterThan(1);
    expect(path).toEqual(path.toSorted((one, other) => one - other));
  });

  test('works by keyboard, and each control has a name', async () => {
    const visit = await show({ sampleRate, channels: [pair] });
    const { page } = visit;
    const press = async (...keys: string[]) => {
      for (const key of keys) {
        await page.keyboard.press(key);
        await visit.settle();
      }
    };
    await page.getByRole('application', { name: 'Map of atoms' }).focus();
    await press('n', 'n');
    expect(await page.getByRole('tooltip').textContent()).toMatch(/Atom 2.*4 s.*3,072 Hz/);
    await press('+', '+', 'ArrowLeft', 'ArrowLeft', 'm', '0', 'n');
    expect(await page.getByRole('status').textContent()).toBe('1 of 2 atoms selected');
    expect(await page.getByRole('tooltip').textContent()).toContain('Atom 2');
    await press('u');
    expect(await page.getByRole('status').textContent()).toBe('2 of 2 atoms selected');
    const controls = (await page.locator('main').ariaSnapshot()).match(
      /(?<=- '?)(button|radio|checkbox|slider|spinbutton)\b.*/g,
    );
    expect(controls).toHaveLength(14);
    for (const control of controls ?? []) expect(control).toMatch(/^\w+ "\w/);
  });

  test('shows a slow signal as a waveform, with no player, on a dark phone', async () => {
    const phone = { viewport: { width: 360, height: 700 }, colorScheme: 'dark' } as const;
    const visit = await show({ sampleRate: 0.1, channels: [randomBook(50, 200)] }, {}, phone);
    const { page } = visit;
    expect(await page.getByRole('button', { name: /Play|Save/ }).count()).toBe(0);
    expect(await page.locator('#facts').textContent()).toContain('33.3 min at 0.1 Hz');
    const points = await page.locator('.wave').getAttribute('points');
    const heights = points?.split(' ').map((point) => Number(point.split(',')[1])) as number[];
    const samples = [...synthesize(randomBook(50, 200))];
    expect(heights).toHaveLength(200);
    expect(heights.indexOf(Math.min(...heights))).toBe(samples.indexOf(Math.max(...samples)));
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    const ground = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    expect(await ground()).toBe('rgb(20, 23, 31)');
    await page.emulateMedia({ colorScheme: 'light' });
    expect(await ground()).toBe('rgb(246, 247, 249)');
  });

  test('keeps a title made of HTML as text, even with no atoms', async () => {
    const title = '</title></script><!--<img src=x onerror="alert(1)"> $& "GAP" &amp;';
    const { page } = await show({ sampleRate, channels: [randomBook(0, 100)] }, { title });
    expect([await page.title(), await page.getByRole('heading').textContent()]).toEqual([
      title,
      title,
    ]);
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.getByText('This book has no atoms').isVisible()).toBe(true);
  });

  test('is what decompose and plot write', async () => {
    const folder = scratch();
    const input = audioFixture('stereo.wav');
    await succeed(folder, ['decompose', input, '-d', short, '-b', 'a.arrow', '--plot', 'a.html']);
    await succeed(folder, ['plot', 'a.arrow', '-o', 'b.html', '--channels', '1']);
    const { channels } = await readBook(join(folder, 'a.arrow'));
    expectSound((await (await open(join(folder, 'a.html'))).save()).channels, channels);
    const part = await open(join(folder, 'b.html'));
    expect(await part.page.getByText('It shows 1 of 2 channels').isVisible()).toBe(true);
    expectSound((await part.save()).channels, [channels[1]]);
  });
});
