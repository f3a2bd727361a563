// The decoders are ES modules, which Jest's sandbox cannot load and a tracer must be able to see.
import { execFile } from 'node:child_process';
import { cpSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { nodeFileTrace } from '@vercel/nft';
import { expect, test } from 'vitest';
import { audioFixture, scratch } from './helpers';

const node = (cwd: string, ...args: string[]) =>
  promisify(execFile)(process.execPath, args, { cwd });

const lengths = {
  'same-s16.wav': 1601,
  'same-16.flac': 1601,
  'same-16-alac.m4a': 1601,
  'lossy-mono.mp3': 2880,
  'lossy-mono.ogg': 2880,
  'lossy-mono-opus.webm': 8640,
  'lossy-mono.m4a': 2880,
};
const paths = JSON.stringify(Object.keys(lengths).map(audioFixture));

test('every codec works under Jest, as it is by default', async () => {
  const folder = scratch();
  symlinkSync(resolve('dist'), join(folder, 'dist'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(
    join(folder, 'audio.test.js'),
    `const fs = require('node:fs');
    const { decodeAudio, readAudio, streamAudio } = require('./dist/formats');
    test.each(${paths})('%s', async (path) => {
      const audio = await readAudio(path);
      expect(audio.channels[0]).toBeInstanceOf(Float64Array);
      expect(audio.channels[0].length).toBe(${JSON.stringify(lengths)}[require('node:path').basename(path)]);
      expect(await decodeAudio(fs.readFileSync(path))).toEqual(audio);
      for await (const [block] of await streamAudio(fs.createReadStream(path))) {
        expect(block).toBeInstanceOf(Float64Array);
      }
    });`,
  );
  // Jest transforms nothing under node_modules, which is where users have this package.
  const jest = [resolve('node_modules/jest/bin/jest.js'), '--transformIgnorePatterns', 'dist'];
  const { stderr } = await node(folder, ...jest, '--no-color', '--no-watchman');
  expect(stderr).toMatch(/Tests: +7 passed, 7 total/);
  expect(stderr).not.toMatch(/did not exit|Warning/);
});

test('every codec works from the files that a tracer finds, and AAC names its package', async () => {
  const folder = scratch();
  const { fileList } = await nodeFileTrace([resolve('dist/formats/index.js')]);
  for (const file of fileList) cpSync(file, join(folder, file), { dereference: true });
  const script = `
    const { readAudio } = require('./dist/formats');
    const lengthOf = (path) => readAudio(path).then(({ channels }) => channels[0].length, String);
    Promise.all(${paths}.map(lengthOf)).then((all) => console.log(JSON.stringify(all)));`;
  const run = async () => JSON.parse((await node(folder, '--eval', script)).stdout);
  expect(await run()).toEqual(Object.values(lengths));

  rmSync(join(folder, 'node_modules/@audio/decode-aac'), { recursive: true });
  expect(await run()).toEqual([
    ...Object.values(lengths).slice(0, -1),
    expect.stringMatching(/AAC.*GPL.*npm install @audio\/decode-aac/),
  ]);
});
