import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { encodeWav } from 'multigabor/formats';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { removeScratch, scratchPath } from '../../bench/process';
import { findRecordings } from '../../bench/recordings';

const path = scratchPath('gspi.wav');
const channels = [Float64Array.of(0.5, -0.25), Float64Array.of(0, 0.125)];
writeFileSync(path, encodeWav({ sampleRate: 8000, channels }, { encoding: 'float32' }));

afterEach(() => vi.unstubAllEnvs());
afterAll(removeScratch);

test('a recording is found through the environment, and a missing one is named', () => {
  vi.stubEnv('MULTIGABOR_RECORDINGS', dirname(path));
  const { sources, missing } = findRecordings(['gspi', 'cocktailparty']);
  expect(sources).toMatchObject([{ label: 'gspi', group: 'clips' }]);
  expect(missing).toEqual([
    expect.stringMatching(/^Missing cocktailparty.wav: .*LTFAT.*MULTIGABOR_RECORDINGS/),
  ]);
});

test("of one's own file, the first channel is taken", async () => {
  const { sources } = findRecordings([], [path]);
  expect(sources).toMatchObject([{ label: 'gspi.wav', group: 'files' }]);
  expect(await sources[0].load()).toMatchObject({ samples: channels[0], rate: 8000 });
});

test('a name or a file that does not exist is refused before anything runs', () => {
  expect(() => findRecordings(['song'])).toThrow("no 'song'. Try songs, track2,");
  expect(() => findRecordings([], [scratchPath('nothing.wav')])).toThrow('nothing.wav');
});
