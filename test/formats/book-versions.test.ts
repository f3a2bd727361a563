import { readFileSync } from 'node:fs';
import { synthesize } from 'multigabor';
import { decodeBook, encodeBook, readAudio, readBook } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { fixture, randomBook, refusal, stereoBook } from './helpers';

describe.each(['json', 'arrow'] as const)('a book in %s', (format) => {
  test('of version 2 still opens, and sounds the same', async () => {
    const file = await readBook(fixture(`books/version-2.${format}`));
    const sound = await readAudio(fixture('books/version-2.wav'));
    expect(file).toMatchObject({ labels: ['C3', 'C4'], units: ['µV', 'mV'] });
    for (const [channel, book] of file.channels.entries()) {
      const gaps = synthesize(book).map((sample, at) =>
        Math.abs(sample - sound.channels[channel][at]),
      );
      expect(Math.max(...gaps)).toBeLessThan(1e-12);
      expect(book.errorDb).toBeLessThan(-30);
    }
  });

  test.each([
    [{}, 1],
    [{ edges: 'inside' }, 1],
    [{ edges: 'zeros' }, 2],
    [{ detrend: 'mean' }, 2],
  ] as const)('with %o is of version %d, and comes back whole', async (options, version) => {
    const file = { ...(await stereoBook(options)).file, labels: ['', 'Cz'] };
    const bytes = await encodeBook(file, format);
    expect(Buffer.from(bytes).toString()).toContain(`"version": ${version},`);
    expect(await decodeBook(bytes)).toStrictEqual(file);
  });
});

test.each([
  ['"edges": "zeros"', '"edges": "mirror"', /edges/],
  ['"edges": "zeros",', '', /paddedLength/],
  [/"slope": [^ ]+/, '"slope": null', /trend.slope/],
  ['"C4"', '4', /labels\[1\]/],
])('a book with %s changed is damaged', async (from, to, cause) => {
  const text = readFileSync(fixture('books/version-2.json'), 'utf8').replace(from, to);
  await expect(decodeBook(Buffer.from(text))).rejects.toMatchObject(refusal(cause));
});

test('labels must match the channels', async () => {
  const file = { sampleRate: 1, channels: [randomBook(1, 64)], labels: ['C3', 'C4'] };
  await expect(encodeBook(file, 'json')).rejects.toThrow(/labels.*one for each channel/);
});
