import { decodeAudio } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { errorDb, readFixture } from './audio-helpers';
import { audioBytes } from './helpers';

test.each([
  ['lossy-mono-opus.webm', 'lossy-mono.opus'],
  ['lossy-mono-opus.mp4', 'lossy-mono.opus'],
  ['lossy-mono-pages.opus', 'lossy-mono.opus'],
  ['lossy-stereo-vorbis.webm', 'lossy-stereo.ogg'],
])('%s has the samples of %s, whose packets it holds', async (name, twin) => {
  expect(await readFixture(name)).toEqual(await readFixture(twin));
});

test.each([
  ['lossy-stereo-laced.mka', 'lossy-stereo.ogg', 0],
  ['lossy-stereo-mp3.mp4', 'lossy-stereo.mp3', 0],
  ['lossy-stereo.aac', 'lossy-stereo.m4a', 1024],
])('%s has those of %s, within the padding that it does not mark', async (name, twin, lead) => {
  const [audio, plain] = [await readFixture(name), await readFixture(twin)];
  const channels = audio.channels.map((samples) => samples.slice(lead, lead + 2880));
  expect({ ...audio, channels }).toEqual(plain);
});

test("Apple's tag trims AAC as an edit does", async () => {
  const bytes = Buffer.from(audioBytes('lossy-stereo.m4a'));
  bytes.write('free', bytes.indexOf('edts'));
  const text =
    'iTunSMPB\0\0\0\x84data\0\0\0\x01\0\0\0\0 00000000 00000400 000000C0 0000000000000B40';
  const longer = Buffer.concat([bytes, Buffer.from(text, 'latin1')]);
  // The index is the file's last box, and the tags are the index's last.
  for (const at of ['moov', 'udta'].map((type) => bytes.lastIndexOf(type) - 4)) {
    longer.writeUInt32BE(bytes.readUInt32BE(at) + text.length, at);
  }
  expect((await decodeAudio(bytes)).channels[0]).toHaveLength(1024 + 2880);
  expect(await decodeAudio(longer)).toEqual(await readFixture('lossy-stereo.m4a'));
});

test.each(['six.ogg', 'six.opus', 'six-aac.m4a', 'six-alac.m4a'])(
  "%s has its channels in WAV's order",
  async (name) => {
    const { channels } = await readFixture(name);
    const tones = [400, 800, 1200, 80, 1600, 2000].map((hertz) =>
      channels[0].map((_, at) => Math.sin((2 * Math.PI * hertz * at) / 48000) / 4),
    );
    const nearest = channels.map((samples) => {
      const errors = tones.map((tone) => errorDb(tone, samples));
      return errors.indexOf(Math.min(...errors));
    });
    expect(nearest).toEqual([0, 1, 2, 3, 4, 5]);
  },
);

test('of two sound tracks the first is read, with a warning', async () => {
  const warnings = ['it holds 2 sound tracks, of which only number 1 is read'];
  expect(await readFixture('two-tracks.mka')).toEqual({
    ...(await readFixture('same-s16.wav')),
    warnings,
  });
});

test.each<[string, string | Buffer]>([
  ['AMR', 'sound.amr-nb'],
  ['AMR', 'amr.3gp'],
  ['AC-3', 'sound.ac3'],
  ['AC-3', 'ac3.mka'],
  ['AC-3', 'ac3.mp4'],
  ['WMA', 'sound.wma'],
  ['APE', Buffer.from('MAC \x96\x0f\0\x004\0\0\0', 'latin1')],
  ['Speex', 'speex.ogg'],
  ['ALAC within CAF', 'alac.caf'],
  ['transport stream', 'mp2.m2t'],
])('%s is refused by name, with the line that converts it (%#)', async (name, file) => {
  const bytes = typeof file === 'string' ? audioBytes(`refused/${file}`) : file;
  await expect(decodeAudio(bytes)).rejects.toMatchObject({
    code: 'ERR_INVALID_AUDIO',
    message: expect.stringMatching(`${name}.* not supported.*ffmpeg -i INPUT -vn OUTPUT.flac$`),
  });
});

test('a film without sound says so', async () => {
  await expect(readFixture('refused/silent-film.mp4')).rejects.toThrow('it has no sound track');
});
