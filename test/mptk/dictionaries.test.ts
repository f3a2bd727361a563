import fc from 'fast-check';
import { Parbuf } from 'multigabor';
import { FormatError, readBook, readDictionaries } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { damaged, refusal } from '../formats/helpers';
import {
  entities,
  example,
  exampleBytes,
  exampleText,
  gaborCases,
  params,
  saved,
  savings,
} from './helpers';

const read = (body: string) => readDictionaries(saved(`<dict>\n${body}</dict>`));
const gridsOf = async (body: string) =>
  (await read(body)).map(({ hop, fftSize }) => `${hop}/${fftSize}`).join(' ');

const hanning = { type: 'gabor', windowtype: 'hanning', windowLen: 64, windowShift: 16 };
const block = (changes = {}, more = '') =>
  `<block>${params({ ...hanning, ...changes })}${more}</block>`;
const varied = (name: string, ...values: unknown[]) =>
  `<varparam name="${name}">${values.map((value) => `<var>${value}</var>`).join('')}</varparam>`;
const set = (attributes: string, content: string) =>
  `<blockproperties ${attributes}>${content}</blockproperties>`;

test.each(gaborCases)('the dictionaries of $name are those of its book', async ({ files }) => {
  const [book] = (await readBook(example(files.binaryBook))).channels;
  expect(await readDictionaries(example(files.dictionary))).toEqual(book.dictionaries);
});

test.each(savings)('a dictionary may be saved with %s', async (_, save) => {
  const name = 'two_scales.dict.xml';
  expect(await readDictionaries(saved(save(exampleText(name))))).toEqual(
    await readDictionaries(example(name)),
  );
});

test('a window lies where the offset puts it, with its centre at index 0', async () => {
  const triangle = { windowtype: 'triangle', windowLen: 5, windowShift: 4, fftSize: 8 };
  const [{ window }] = await read(block({ ...triangle, blockOffset: 1 }));
  // The frame at sample 4 has MPTK's atom of samples 1 to 5.
  const scaled = Array.from(window as Float64Array, (one) => Math.round(one * Math.sqrt(6)));
  expect(scaled).toEqual([1, 0, 0, 0, 0, 1, 2]);
});

describe('as in MPTK,', () => {
  const [shift32, shift8] = [params({ windowShift: 32 }), params({ windowShift: 8 })];
  const base = set('name="A"', params(hanning));

  test.each([
    ['fftSize defaults to the even length', block({ windowLen: 63 }), '16/64'],
    ['windowRate gives a shift', block({ windowShift: '', windowRate: 0.495 }), '32/64'],
    ['a shift is at least 1', block({ windowShift: '', windowRate: 0.001 }), '1/64'],
    ['windowShift overrules windowRate', block({ windowRate: 0.5 }), '16/64'],
    ['unknown params are ignored', block({ numIter: 'many' }), '16/64'],
    ["a block's last value counts", block({}, shift32), '32/64'],
    ['a block overrules its set', `${base}<block uses="A">${shift8}</block>`, '8/64'],
    ['a set may follow its block', `<block uses="A"/>${base}`, '16/64'],
    [
      'the first value counts in a set that refines none',
      `${set('name="A"', params(hanning) + shift32)}<block uses="A"/>`,
      '16/64',
    ],
    [
      'the last value counts in a set that refines another',
      `${base}${set('name="B" refines="A"', shift32 + shift8)}<block uses="B"/><block uses="A"/>`,
      '8/64 16/64',
    ],
    [
      'an empty value takes back that of the set',
      `${set('name="A"', params({ ...hanning, fftSize: 128 }))}<block uses="A">${params({ fftSize: '' })}</block>`,
      '16/64',
    ],
    [
      'a varparam overrules a later param',
      block({}, varied('windowShift', 8, 4) + shift32),
      '8/64 4/64',
    ],
    [
      'the first varparam in ASCII order varies slowest',
      block({}, varied('windowShift', 16, 32) + varied('fftSize', 64, 128)),
      '16/64 32/64 16/128 32/128',
    ],
  ])('%s', async (_, body, grids) => {
    expect(await gridsOf(body)).toBe(grids);
  });
});

describe('is refused:', () => {
  const invalid = (cause: RegExp) => refusal(cause, 'ERR_INVALID_DICTIONARY');

  test.each([
    ['gabor_dirac', /dict\.xml: line 11: a block of type "dirac" .* short window/],
    ['mdct', /type "mdct" .*; use a gabor block of the same windowLen/],
    ['chirp', /type "chirp" .*; use gabor blocks of several lengths/],
  ])('%s, with what to use instead', async (name, cause) => {
    await expect(readDictionaries(example(`${name}.dict.xml`))).rejects.toMatchObject(
      invalid(cause),
    );
  });

  const many = Array.from({ length: 200 }, (_, index) => index + 1);
  test.each([
    ['', /it has no <block>/],
    [block({ type: '' }), /line 2: type is missing/],
    [block({ type: 'anywave' }), /type "anywave" .*; use a block of type "gabor"/],
    [block({ windowtype: 'hann' }), /no window "hann". Did you mean 'hanning'/],
    [block({ windowtype: 'constructor' }), /no window "constructor"/],
    [block({ windowtype: 'gauss' }), /windowopt is missing/],
    [
      block({ windowtype: 'gauss', windowopt: '0,02' }),
      /windowopt is "0,02", which is not a number/,
    ],
    [block({ windowtype: 'kbd', windowopt: 8 }), /kbd window .* options from 0 to 6/],
    [block({ windowtype: 'gamma', windowopt: 0.5 }), /gamma window .* is not finite/],
    [block({ windowtype: 'triangle', windowLen: 2, windowShift: 1 }), /is all zeros/],
    [block({ windowtype: 'blackman', windowLen: 2, windowShift: 1 }), /is all zeros/],
    [block({ windowtype: 'gamma', windowopt: 100.5 }), /is all zeros/],
    [block({ windowtype: 'exponential', windowopt: -1 }), /has a negative option/],
    [block({ windowLen: 0 }), /windowLen is 0, and must be a whole number from 1/],
    [block({ windowShift: '' }), /windowShift is missing, and so is windowRate/],
    [block({ windowShift: 2.5 }), /windowShift is 2.5/],
    [block({ blockOffset: -5 }), /blockOffset is -5/],
    [block({ fftSize: 32 }), /fftSize is 32, and must be a whole number from 64/],
    [block({ fftSize: 65 }), /fftSize is 65, and must be even/],
    [block({ windowShift: 24 }), /line 2: .*Hop 24 with FFT size 64 is impossible.*Try hop/],
    [`${block()}\n${block({ fftSize: 96 })}`, /line 3: .*one must divide the other/],
    [block({ windowLen: 4e9 }), /at most 4,194,304 are read/],
    [block({ windowShift: '', windowRate: 1e308 }), /windowRate/],
    ['<block uses="A"/>', /no <blockproperties> named "A"/],
    [set('name="A" refines="A"', ''), /no <blockproperties> named "A"/],
    [block({}, '<parm name="fftSize" value="128"/>'), /but not "parm"/],
    [block({}, '<param name="fftSize">128</param>'), /a <param> has no value/],
    [block({}, varied('fftSize')), /"fftSize" lacks a value/],
    [block({}, [...'abcdefg'].map((name) => varied(name, ...many)).join('')), /at most 256 blocks/],
    ['<block>', /line 2 is not XML/],
  ])('case %#', async (body, cause) => {
    await expect(read(body)).rejects.toMatchObject(invalid(cause));
  });

  test('a book, a file that is cut short, and one that is not there', async () => {
    await expect(readDictionaries(example('quad.book.xml'))).rejects.toThrow(
      'a book of MPTK, not a dictionary',
    );
    await expect(readDictionaries(saved(`<dict>${block()}`))).rejects.toThrow('cut short');
    await expect(readDictionaries(example('none.xml'))).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('an entity, though not the document type that declares it', async () => {
    const withLength = (windowLen: string) =>
      readDictionaries(saved(`${entities}<dict>${block({ windowLen })}</dict>`));
    expect(await withLength('&#54;4')).toHaveLength(1);
    for (const entity of ['&a;', '&j;']) {
      await expect(withLength(entity)).rejects.toMatchObject(invalid(/Invalid character entity/));
    }
  });
});

test('a damaged dictionary is a valid one, or gets one line', async () => {
  const bytes = exampleBytes('two_scales.dict.xml');
  const property = fc.asyncProperty(damaged(bytes, bytes.length), async (broken) => {
    const outcome = await readDictionaries(saved(broken)).catch((error: Error) => error);
    if (outcome instanceof Error) {
      expect(outcome).toBeInstanceOf(FormatError);
      expect(outcome.message).not.toMatch(/\n|undefined|Cannot read|is not a function/);
    } else {
      expect(() => new Parbuf().set({ dictionaries: outcome })).not.toThrow();
    }
  });
  await fc.assert(property, { seed: 16, numRuns: 200 });
});
