// With MPTK's dictionary and its rules, we pick its atoms.
import { type Book, decomposeChannelsSync, decomposeSync } from 'multigabor';
import { encodeBook, readBook, readDictionaries } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { byPlace } from '../support/results';
import {
  channelsOf,
  example,
  exampleText,
  gaborCases,
  params,
  readableCases,
  saved,
} from './helpers';

const asMptk = {
  edges: 'inside',
  pedantic: true,
  order: 'global',
  kernelThreshold: 1e-9,
  errorDb: -100,
} as const;

function expectSameAtoms(ours: Book, theirs: Book): void {
  const [actual, expected] = [byPlace(ours.atoms), byPlace(theirs.atoms)];
  expect([...actual.keys()]).toEqual([...expected.keys()]);
  for (const [place, [re, im]] of expected) {
    expect(actual.get(place)).toEqual([expect.closeTo(re, 4), expect.closeTo(im, 4)]);
  }
}

test.each(gaborCases.filter(({ channels }) => channels === 1))(
  "we pick MPTK's atoms on $name",
  async ({ files, iterations, mpdSnrDb }) => {
    const dictionaries = await readDictionaries(example(files.dictionary));
    const [samples] = await channelsOf(files.signal);
    const ours = decomposeSync(samples, { ...asMptk, dictionaries, maxIterations: iterations });
    expectSameAtoms(ours, (await readBook(example(files.binaryBook))).channels[0]);
    expect(-ours.errorDb).toBeCloseTo(mpdSnrDb, 4);
  },
);

test.each(gaborCases.filter(({ channels }) => channels > 1))(
  "we pick MPTK's atoms on all $channels channels of $name",
  async ({ files, iterations, mpdSnrDb }) => {
    const dictionaries = await readDictionaries(example(files.dictionary));
    const options = { ...asMptk, dictionaries, maxIterations: iterations };
    const ours = decomposeChannelsSync(await channelsOf(files.signal), options);
    const { channels } = await readBook(example(files.binaryBook));
    for (const [channel, theirs] of channels.entries())
      expectSameAtoms(ours.channels[channel], theirs);
    expect(-ours.errorDb).toBeCloseTo(mpdSnrDb, 4);
  },
);

test('a window of one sample does what a dirac block does', async () => {
  const [{ files, iterations, mpdSnrDb }] = readableCases.filter(({ atoms }) => atoms.dirac);
  const click = params({ type: 'gabor', windowtype: 'rectangle', windowLen: 1, windowShift: 1 });
  const text = exampleText(files.dictionary).replace(params({ type: 'dirac' }), click);
  const dictionaries = await readDictionaries(saved(text));
  const [samples] = await channelsOf(files.signal);
  const ours = decomposeSync(samples, { ...asMptk, dictionaries, maxIterations: iterations });
  expect(-ours.errorDb).toBeCloseTo(mpdSnrDb, 4);
});

test("the zeros at a window's ends stay inside the signal too", async () => {
  const block = params({ type: 'gabor', windowtype: 'hanning', windowLen: 8, windowShift: 1 });
  const dictionaries = await readDictionaries(saved(`<dict><block>${block}</block></dict>`));
  const { approximation } = decomposeSync(new Float64Array(32).fill(1), {
    ...asMptk,
    dictionaries,
    maxIterations: 100,
  });
  expect(approximation[1]).toBeGreaterThan(0.5);
  expect([approximation[0], approximation[31]]).toEqual([expect.closeTo(0), expect.closeTo(0)]);
});

test('no atom starts before an offset of several shifts', async () => {
  const sizes = { windowLen: 8, windowShift: 4, blockOffset: 13 };
  const block = params({ type: 'gabor', windowtype: 'hanning', ...sizes });
  const dictionaries = await readDictionaries(saved(`<dict><block>${block}</block></dict>`));
  const options = { ...asMptk, dictionaries, maxIterations: 50 };
  const channels = [decomposeSync(new Float64Array(32).fill(1), options)];
  const text = Buffer.from(await encodeBook({ sampleRate: 1, channels }, 'xml')).toString();
  expect(new Set(text.match(/<p>.*<\/l>/g))).toEqual(
    new Set([13, 17, 21].map((start) => `<p>${start}</p><l>8</l>`)),
  );
});
