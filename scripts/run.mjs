import { spawnSync } from 'node:child_process';
import { root } from './native-config.mjs';

/**
 * Runs a command in the project's root, and exits if it fails. Its output goes to standard error.
 * @param {string} command
 * @param {string[]} args
 * @param {() => string} [explain] words the likely cause of a failure
 * @returns {void}
 */
export function run(command, args, explain) {
  const shell = process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: [0, 2, 2], shell });
  if (status === 0) return;
  console.error(`multigabor: ${command} failed${error ? `: ${error.message}` : ''}`);
  if (explain) console.error(`multigabor: ${explain()}`);
  process.exit(status ?? 1);
}
