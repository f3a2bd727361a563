// Compiles the addon with the node-gyp that npm brings.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { explainFailure } from './missing-tools.mjs';
import { config, findFftw } from './native-config.mjs';
import { run } from './run.mjs';

// node-gyp would download headers that most installations of Node already have.
const prefix = dirname(dirname(process.execPath));
const headers = existsSync(join(prefix, 'include/node/common.gypi')) ? [`--nodedir=${prefix}`] : [];

if (process.env.MULTIGABOR_FFT !== 'builtin' && !findFftw()) console.error(config.fftwMissing);
process.env.MAKEFLAGS ??= '--silent --no-print-directory';
run('node-gyp', ['configure', 'build', '--jobs=max', '--loglevel=warn', ...headers], () =>
  explainFailure(headers.length > 0),
);
