// Any damage gives sound or one clean line. MULTIGABOR_SEED and MULTIGABOR_RUNS take it further.
import fc from 'fast-check';
import { type DecodedAudio, decodeAudio, FormatError } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { readFixture } from './audio-helpers';
import { audioBytes, damaged } from './helpers';

const seed = Number(process.env.MULTIGABOR_SEED ?? 6);
const runs = (usual: number) => ({ seed, numRuns: Number(process.env.MULTIGABOR_RUNS ?? usual) });

const pcm = [
  'same-s16.wav',
  'same-s24-extensible.wav',
  'same-s16-rf64.wav',
  'same-f32.aifc',
  'same-s16.caf',
  'same-s16.w64',
  'same-s16.au',
];
/** In these, a checksum covers all of the sound. */
const summed = [
  'same-16-blocks.flac',
  'same-16-flac.oga',
  'same-16-flac.mka',
  'lossy-mono.ogg',
  'lossy-mono-pages.opus',
  'lossy-mono.mp3',
];
const unsummed = [
  'lossy-mono-opus.webm',
  'lossy-stereo-laced.mka',
  'lossy-stereo.m4a',
  'same-16-alac-plain.m4a',
  'stereo-alac.m4a',
  'same-s16.mov',
];
/** These do not know their length, so a cut between two frames cannot be told. */
const endless = ['same-16-flac-fragments.mp4', 'lossy-stereo.aac'];

/** The sound, or undefined for a clean refusal. */
async function outcomeOf(bytes: Uint8Array): Promise<DecodedAudio | undefined> {
  const outcome = await decodeAudio(bytes, { maxMemory: 100e6 }).catch((error: Error) => error);
  const lines = outcome instanceof Error ? [outcome.message] : outcome.warnings;
  for (const line of lines) expect(line).not.toMatch(/\n|undefined|NaN|Infinity/);
  if (!(outcome instanceof Error)) return outcome;
  expect(outcome).toBeInstanceOf(FormatError);
  return undefined;
}

const isStartOf = (whole: DecodedAudio, { channels }: DecodedAudio) =>
  channels.every((samples, index) => samples.every((x, at) => x === whole.channels[index][at]));

test.each([...pcm, ...summed, ...unsummed, ...endless])(
  'any damage to %s gives sound or one clean line',
  async (name) => {
    const bytes = audioBytes(name);
    const harmed = pcm.includes(name)
      ? damaged(bytes, 200)
      : fc.oneof(damaged(bytes, 200), damaged(bytes, bytes.length));
    const property = fc.asyncProperty(harmed, async (copy) => {
      const { channels = [], warnings = [] } = (await outcomeOf(copy)) ?? {};
      // Only silence that stands for lost sound can make it longer.
      if (warnings.some((warning) => warning.includes('silence'))) return;
      expect(channels.reduce((sum, { length }) => sum + length, 0)).toBeLessThan(20_000);
    });
    await fc.assert(property, runs(pcm.includes(name) ? 500 : 60));
  },
);

test.each([...pcm, ...summed, ...unsummed, ...endless])(
  '%s, cut anywhere, gives its start and says so',
  async (name) => {
    const [bytes, whole] = [audioBytes(name), await readFixture(name)];
    const property = fc.asyncProperty(fc.noBias(fc.nat(bytes.length)), async (end) => {
      const audio = await outcomeOf(bytes.subarray(0, end));
      if (!audio) return;
      expect(isStartOf(whole, audio)).toBe(true);
      if (audio.channels[0].length === whole.channels[0].length || endless.includes(name)) return;
      expect(audio.warnings.join()).toMatch(/cut short|damaged/);
    });
    await fc.assert(property, runs(25));
  },
);

test.each(summed)('no flipped bit in the frames of %s goes untold', async (name) => {
  const [bytes, whole] = [audioBytes(name), await readFixture(name)];
  const place = fc.noBias(fc.integer({ min: bytes.length >> 1, max: bytes.length - 1 }));
  const property = fc.asyncProperty(place, fc.nat(7), async (at, bit) => {
    const copy = Buffer.from(bytes);
    copy[at] ^= 1 << bit;
    const audio = await outcomeOf(copy);
    if (audio?.warnings.length === 0) expect(audio).toEqual(whole);
  });
  await fc.assert(property, runs(50));
});
