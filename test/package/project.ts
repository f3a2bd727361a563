// A user's project: an empty folder outside the checkout.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { devDependencies } from '../../package.json';

export const checkout = resolve(__dirname, '../..');

/** What `npm run` and the checkout would otherwise lend to a child. */
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_(local|loglevel)|MULTIGABOR_)/.test(name),
  ),
);
const path = inherited.PATH?.split(':').filter((folder) => !folder.includes('node_modules'));

export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), 'multigabor user '));
  env: NodeJS.ProcessEnv = { ...inherited, PATH: path?.join(':') };

  constructor() {
    writeFileSync(this.path('package.json'), '{ "private": true }');
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  attempt(command: string, ...args: string[]) {
    return spawnSync(command, args, { cwd: this.folder, env: this.env, encoding: 'utf8' });
  }

  /** Gives what it printed. */
  run(command: string, ...args: string[]): string {
    const { status, stdout, stderr, error } = this.attempt(command, ...args);
    expect(status, `${command} ${args.join(' ')}\n${error ?? stdout + stderr}`).toBe(0);
    return stdout;
  }

  /** With what the user's program needs besides. Gives all that was printed. */
  install(source: string): string {
    const others = (['typescript', '@types/node', 'bullmq', 'ioredis'] as const).map(
      (name) => `${name}@${devDependencies[name]}`,
    );
    const flags = ['--foreground-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
    const { status, stdout, stderr } = this.attempt('npm', 'install', ...flags, source, ...others);
    expect(status, stdout + stderr).toBe(0);
    return stdout + stderr;
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

function expectTwentyDecibels(errorDb: number): void {
  expect(errorDb).toBeCloseTo(-20, 1);
}

export function expectCommandToWork(project: Project): void {
  copyFileSync(join(checkout, 'test/reference/signals/piano.wav'), project.path('piano.wav'));
  const args = ['decompose', 'piano.wav', '-s', '20', '--json', '--plot', 'piano.html'];
  const [channel] = JSON.parse(project.run('npx', '--no', 'multigabor', ...args)).channels;
  expect(channel.status).toBe('targetReached');
  expectTwentyDecibels(channel.errorDb);
  expect(readFileSync(project.path('piano.html'), 'utf8')).toMatch(/<title>piano\.wav.*<canvas/s);
}

export function expectProgramsToWork(project: Project, fft: 'fftw' | 'builtin'): void {
  copyFileSync(join(checkout, 'test/reference/signals/piano.wav'), project.path('piano.wav'));
  copyFileSync(join(checkout, 'test/fixtures/audio/three.flac'), project.path('three.flac'));
  const sources = ['consumer.mts', 'consumer.cts'];
  for (const name of sources) copyFileSync(join(__dirname, 'consumer.ts'), project.path(name));
  const options = '--strict --module node16 --target es2022 --types node'.split(' ');
  project.run('npx', '--no', '--', 'tsc', ...options, ...sources);
  for (const program of ['consumer.mjs', 'consumer.cjs']) {
    const { errors, ...rest } = JSON.parse(project.run('node', program));
    expect(rest).toEqual({ fft, restored: true, picture: 'PNG', flacChannels: 3 });
    expect(errors).toHaveLength(4);
    errors.forEach(expectTwentyDecibels);
  }
}
