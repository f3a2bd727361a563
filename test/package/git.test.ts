// Installing from a git URL, which builds the addon and the TypeScript.
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { checkout, expectCommandToWork, expectProgramsToWork, Project } from './project';

// A repository of the files as they are now, committed or not.
const repository = new Project();
beforeAll(() => {
  const files = repository.run('git', '-C', checkout, 'ls-files', '-coz', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && existsSync(join(checkout, name)))) {
    cpSync(join(checkout, file), repository.path(file));
  }
  repository.run('git', 'init');
  repository.run('git', 'add', '.');
  repository.run('git', '-c', 'user.name=test', '-c', 'user.email=', 'commit', '--message=All');
});
afterAll(() => repository.remove());

test.each(['fftw', 'builtin'] as const)('works with the FFT %s', (fft) => {
  const project = new Project();
  onTestFinished(() => project.remove());
  // Optimising would take most of the time, and the other tests run on an optimised build.
  Object.assign(project.env, { CFLAGS: '-O0', CXXFLAGS: '-O0' });
  if (fft === 'builtin') {
    // To the compiler, this is a machine without FFTW.
    project.env.CPATH = project.path('include');
    mkdirSync(project.env.CPATH);
    writeFileSync(join(project.env.CPATH, 'fftw3.h'), '#error No such file\n');
  }
  const output = project.install(`git+${pathToFileURL(repository.folder)}`);
  expect(output.includes('FFTW not found')).toBe(fft === 'builtin');
  expectCommandToWork(project);
  expectProgramsToWork(project, fft);
});
