// Installs the npm packages of a clone, if they are missing or out of date.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './native-config.mjs';
import { run } from './run.mjs';

/** @param {string} path @returns {number} */
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

const installed =
  modified('node_modules/typescript') && modified('node_modules/.package-lock.json');
if (installed < modified('package-lock.json')) {
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
