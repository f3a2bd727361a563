// What a page holds, which needs no browser to tell.
import { type BookFile, drawPicture } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { unpack } from '../../page/book';
import { randomBook, refusal } from '../formats/helpers';

async function pageOf(file: BookFile) {
  const html = Buffer.from(await drawPicture(file, 'html')).toString();
  const [json, base64] = ['data', 'arrays'].map((id) => html.split(`id="${id}">`)[1].split('<')[0]);
  return { size: html.length, book: await unpack(json, base64) };
}

test('200,000 atoms are all kept, in under 6 MB', async () => {
  const { size, book } = await pageOf({ sampleRate: 44100, channels: [randomBook(200_000, 1e7)] });
  expect(book).toMatchObject({ count: 200_000, omissions: [] });
  expect(size).toBeLessThan(6e6);
});

test('above 500,000 atoms the strongest are kept, and the page says so', async () => {
  const channels = [300_000, 220_000].map((count) => randomBook(count, 1e6));
  const { book } = await pageOf({ sampleRate: 44100, channels });
  expect(book.omissions).toEqual(['This page holds the strongest 500,000 of them.']);
  // The book's error is not that of what is left.
  expect(book.facts).toEqual(['22.7 s at 44,100 Hz', '520,000 atoms']);
  const sizes = channels.map(({ atoms: { re, im } }) =>
    re.map((value, at) => Math.hypot(value, im[at])),
  );
  const least = Float64Array.from(sizes.flatMap((each) => [...each])).sort()[20_000];
  for (const [channel, { atoms }] of channels.entries()) {
    const frames = atoms.frame.filter(
      (_, at) => sizes[channel][at] >= least && atoms.dictionary[at] === 1,
    );
    const { first, end } = book.groups[channel][1];
    expect(book.frame.subarray(first, end).join()).toBe(frames.sort().join());
  }
});

test('a page has more channels than a picture, and keeps to its limits', async () => {
  const file = {
    sampleRate: 128,
    channels: Array.from({ length: 19 }, () => randomBook(1000, 2560)),
  };
  expect((await pageOf(file)).book.channels.at(-1)?.name).toBe('Channel 18');
  await expect(drawPicture(file, 'html', { maxMemory: 1e6 })).rejects.toMatchObject(
    refusal('The page needs', 'ERR_MEMORY_LIMIT'),
  );
  await expect(drawPicture(file, 'html', { signal: AbortSignal.abort() })).rejects.toThrow(
    'aborted',
  );
});
