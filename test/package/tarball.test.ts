// The tarball, on a machine without a compiler.
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkout, expectCommandToWork, expectProgramsToWork, Project } from './project';

const project = new Project();
const installed = project.path('node_modules/multigabor');
let packed: { filename: string; size: number; files: { path: string }[] };

beforeAll(() => {
  // prepare.ts has run the script, which would now rewrite `dist` under the other tests.
  const flags = ['--json', '--ignore-scripts', '--foreground-scripts=false'];
  const json = project.run('npm', 'pack', ...flags, checkout);
  [packed] = JSON.parse(json);
  const programs = project.path('programs');
  mkdirSync(programs);
  for (const name of ['node', 'npm', 'npx', 'sh']) {
    symlinkSync(project.run('sh', '-c', `command -v ${name}`).trim(), join(programs, name));
  }
  project.env.PATH = programs;
  project.install(`./${packed.filename}`);
});
afterAll(() => project.remove());

const evaluate = (code: string) =>
  JSON.parse(project.run('node', '--print', `JSON.stringify(${code})`));

test('holds the C sources and the licences, and nothing for development', () => {
  const paths = packed.files.map(({ path }) => path);
  expect(paths).toEqual(
    expect.arrayContaining([
      'LICENSE',
      'NOTICE.md',
      'prebuilds/licences/FFTW-GPL-2.0.txt',
      'dist/formats/page/template.js',
      'native/include/dgtrealmp.h',
      'native/include/dgtrealmp-ltfat/ltfat.h',
      'native/src/pursuit/pursuit.c',
    ]),
  );
  const folders = new Set(paths.flatMap((path) => /^[^/]+(?=\/)/.exec(path) ?? []));
  expect([...folders].sort()).toEqual(['dist', 'native', 'prebuilds', 'scripts']);
  const binaries = paths.filter((path) => path.endsWith('.node')).length;
  // Our sources and the licences take 350 kB. A stray recording, font or source map would show.
  expect(packed.size).toBeLessThan(450e3 + binaries * 1e6);
});

test('installs no decoder that is under the GPL, and names it when AAC needs it', () => {
  expect(existsSync(project.path('node_modules/@audio/decode-aac'))).toBe(false);
  const path = join(checkout, 'test/fixtures/audio/lossy-mono.m4a');
  const { stderr } = project.attempt('npx', '--no', 'multigabor', 'decompose', path);
  expect(stderr).toContain('npm install @audio/decode-aac');
});

test('declares the package of every other codec, and of compressed Arrow', () => {
  const fixtures = JSON.stringify(join(checkout, 'test/fixtures/'));
  const program = `const { readAudio, readBook } = require('multigabor/formats');
    const sounds = ['mp3', 'ogg', 'opus'].map((kind) => readAudio(${fixtures} + 'audio/lossy-mono.' + kind));
    Promise.all([...sounds, readBook(${fixtures} + 'tables/same-zstd-sorted.arrow')])
      .then((all) => console.log(all.map(({ channels }) => channels.length).join()));`;
  expect(project.run('node', '--eval', program)).toBe('1,1,1,2\n');
});

test('is clean under publint', async () => {
  const tarball = new Uint8Array(readFileSync(project.path(packed.filename))).buffer;
  expect((await publint({ pack: { tarball }, strict: true })).messages).toEqual([]);
});

test('compiles nothing, and loads no FFTW from the system', () => {
  expect(existsSync(join(installed, 'build'))).toBe(false);
  const loaded = evaluate("(require('multigabor'), process.report.getReport().sharedObjects)");
  expect(loaded.filter((path: string) => /multigabor\/|fftw/.test(path))).toEqual([
    expect.stringContaining('/prebuilds/'),
  ]);
});

test("works on the caller's own arrays, as a build from source does", () => {
  const addon = "require('node-gyp-build')('node_modules/multigabor')";
  expect(evaluate(`${addon}.leasesAreSecure`)).toBe(true);
});

test('gives a command that decomposes a WAV and writes its page', () =>
  expectCommandToWork(project));

test('serves ESM, CommonJS and strict TypeScript', () => expectProgramsToWork(project, 'fftw'));

test("has types that need neither Node's nor a recent library", () => {
  const imports = ['', '/formats', '/ltfat'].map((entry) => `import 'multigabor${entry}';`);
  writeFileSync(project.path('bare.mts'), imports.join('\n'));
  const options = '--strict --noEmit --module node16 --target es2020'.split(' ');
  expect(project.run('npx', '--no', '--', 'tsc', ...options, 'bare.mts')).toBe('');
});

describe('where no binary matches', () => {
  beforeAll(() => rmSync(join(installed, 'prebuilds'), { recursive: true }));

  test('loading says what to do', () => {
    const { stderr } = project.attempt('node', '--eval', "require('multigabor')");
    expect(stderr).toMatch(/could not load its native code: .*platform=.*npm rebuild multigabor/);
    expect(stderr).toMatch(/npm approve-scripts multigabor.*pnpm approve-builds/);
  });

  test('the install says what is missing', () => {
    const { status, stderr } = project.attempt('npm', 'rebuild', 'multigabor');
    expect(status).not.toBe(0);
    expect(stderr).toContain('no prebuilt binary loads');
    expect(stderr).toContain('needs a C compiler, a C++ compiler, make, and Python');
  });
});
