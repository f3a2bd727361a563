// The project's folders, and running other programs.
import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

export const root: string = resolve(__dirname, '../..');

/** Downloads and intermediate files. All of it can be made again. */
export const cache: string = join(root, 'build/prebuild-cache');

/**
 * Gives what the program printed. If it fails, the error holds its complaints.
 * `more` adds to its environment.
 */
export async function run(
  command: string,
  args: string[],
  cwd = root,
  more: NodeJS.ProcessEnv = {},
): Promise<string> {
  const env = { ...process.env, ...more };
  const { stdout } = await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1 << 26 });
  return stdout;
}

/** Whether `run` failed because the program is not there. */
export function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

/** The npm that started us. On Windows, `npm` itself would need a shell. */
export function npm(args: string[], cwd = root): Promise<string> {
  const script = process.env.npm_execpath;
  return script ? run(process.execPath, [script, ...args], cwd) : run('npm', args, cwd);
}
