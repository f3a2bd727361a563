import * as fs from 'node:fs';
import { join } from 'node:path';
import { checkOutputs, encodeWav, writeWav } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { scratch } from './helpers';

const audio = { sampleRate: 8000, channels: [Float64Array.of(0.5, 2)] };
const isWindows = process.platform === 'win32';

function oldFile() {
  const folder = scratch();
  const path = join(folder, 'old.wav');
  fs.writeFileSync(path, 'precious');
  return { folder, path };
}

test.each([
  ['fails', { encoding: 'pcm16' }, 'old.wav: pcm16 clips'],
  ['is aborted', { signal: AbortSignal.abort() }, 'aborted'],
] as const)('a write that %s leaves only the old file', async (_, options, message) => {
  const { folder, path } = oldFile();
  await expect(writeWav(path, audio, options)).rejects.toThrow(message);
  expect(fs.readdirSync(folder)).toEqual(['old.wav']);
  expect(fs.readFileSync(path, 'utf8')).toBe('precious');
});

test('a large file is replaced like a small one', async () => {
  const { folder, path } = oldFile();
  fs.truncateSync(path, 2 ** 24);
  await writeWav(path, audio);
  expect(fs.readdirSync(folder)).toEqual(['old.wav']);
  expect(fs.readFileSync(path)).toEqual(encodeWav(audio));
});

test.skipIf(isWindows)('a link stays a link, and its file keeps its mode', async () => {
  const { folder, path } = oldFile();
  fs.chmodSync(path, 0o660);
  for (const target of ['old.wav', 'new.wav']) {
    const link = join(folder, `link-to-${target}`);
    fs.symlinkSync(target, link);
    await writeWav(link, audio);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    expect(fs.readFileSync(join(folder, target))).toEqual(encodeWav(audio));
  }
  expect(fs.statSync(path).mode & 0o777).toBe(0o660);
});

test.skipIf(isWindows)('an input is recognised under any name', async () => {
  const { folder, path } = oldFile();
  fs.linkSync(path, join(folder, 'hard.wav'));
  fs.symlinkSync(path, join(folder, 'soft.wav'));
  for (const name of ['./old.wav', 'hard.wav', 'soft.wav']) {
    await expect(checkOutputs([`${folder}/${name}`], [path])).rejects.toThrow('this is the input');
  }
});

test('outputs are checked without leaving a trace', async () => {
  const folder = scratch();
  const path = join(folder, 'a.wav');
  await checkOutputs([path, join(folder, `${'n'.repeat(250)}.wav`)]);
  await expect(checkOutputs([path, `${folder}/./a.wav`])).rejects.toThrow('two outputs');
  await expect(checkOutputs([folder])).rejects.toThrow('names a folder');
  await expect(checkOutputs([join(folder, 'no', 'a.wav')])).rejects.toThrow('does not exist');
  expect(fs.readdirSync(folder)).toEqual([]);
});
