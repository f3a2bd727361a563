// Servers and workers that a test starts, watches and ends.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { resolve } from 'node:path';
import { vi } from 'vitest';

export const projectRoot = resolve(__dirname, '../..');

export class Process {
  /** Both of its streams, so far. */
  output = '';
  readonly exited: Promise<number | null>;
  readonly #child: ChildProcess;

  constructor(command: string, args: string[]) {
    this.#child = spawn(command, args, { cwd: projectRoot, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text) => {
        this.output += text;
      });
    }
    this.exited = once(this.#child, 'close').then(([code]) => code);
  }

  says(pattern: RegExp): Promise<RegExpExecArray> {
    return eventually(() => {
      const match = pattern.exec(this.output);
      if (!match) throw new Error(`Expected ${pattern} in: ${this.output}`);
      return match;
    });
  }

  end(signal: NodeJS.Signals): Promise<number | null> {
    this.#child.kill(signal);
    return this.exited;
  }
}

export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 60_000, interval: 5 });
}

/** CI never skips the tests that need Redis: without it, they fail there. */
export const skipRedis = !process.env.CI && spawnSync('redis-server', ['--version']).status !== 0;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(
  folder: string,
  ...flags: string[]
): Promise<[redis: Process, url: string]> {
  const port = String(await freePort());
  const settings = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', folder];
  const redis = new Process('redis-server', [...settings, ...flags]);
  await Promise.race([redis.says(/Ready to accept connections/), redis.exited]);
  return [redis, `redis://127.0.0.1:${port}`];
}
