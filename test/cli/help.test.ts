import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildInfo } from 'multigabor';
import { expect, test } from 'vitest';
import { audioFixture } from '../formats/helpers';
import { command, multigabor, outcomeOf, succeed } from './helpers';

test.concurrent.each(['decompose', 'synthesize', 'plot', 'convert', 'info'])(
  '%s --help has examples, and the manual has each of its flags',
  async (name) => {
    const { stdout } = await succeed('.', [name, '--help']);
    expect(stdout).toMatch(new RegExp(`Examples:\n.*\n  multigabor ${name} `));
    const manual = readFileSync('docs/command.md', 'utf8');
    for (const [flag] of stdout.matchAll(/--[a-z-]+/g)) expect(manual).toContain(flag);
  },
);

test('--help loads neither the addon nor a decoder', async () => {
  const script = `
    process.argv = ['node', 'multigabor', 'decompose', '--help'];
    process.on('exit', () => console.error(JSON.stringify(Object.keys(require.cache))));
    require(${JSON.stringify(command)});`;
  const { stdout, stderr } = await outcomeOf(spawn(process.execPath, ['--eval', script, '-']));
  expect(stdout).toContain('Usage: multigabor decompose');
  const isLight = (path: string) => /commander|dist.cli|formats.text|package\.json/.test(path);
  expect(JSON.parse(stderr).filter((path: string) => !isLight(path))).toEqual([]);
});

test('no arguments is bad usage, and shows the help', async () => {
  const { code, stdout, stderr } = await multigabor('.', []);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining('Usage: multigabor')]);
});

test('--version is that of the package', async () => {
  expect((await succeed('.', ['--version'])).stdout).toBe(`${buildInfo().version}\n`);
});

function demonstrate(...args: string[]) {
  const env = { ...process.env, INIT_CWD: audioFixture('') };
  return outcomeOf(spawn(process.execPath, [resolve('dist/cli/demo.js'), ...args], { env }));
}

test('the demonstration finds atoms in every dictionary', async () => {
  const { code, stdout, stderr } = await demonstrate();
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/target reached, measured error -40\.\d+ dB\n(.*\d\d atoms\n){3}/);
  expect(stdout).toMatch(/Decomposed in [\d.]+ s\n.*FFT: \w+, instruction set: \w+\n$/);
});

test('the demonstration takes a file from where npm was started', async () => {
  const { stdout } = await demonstrate('stereo.wav');
  expect(stdout).toMatch(/^stereo\.wav: .*Channel 0: target reached.*Channel 1: target reached/s);
});
