// Says why a build from source may have failed.
import { spawnSync } from 'node:child_process';

const { env, platform } = process;

/** What node-gyp would run: the command that a variable names, or else any of the usual ones. */
const tools = {
  'a C compiler': [env.CC ?? 'cc'],
  'a C++ compiler': [env.CXX ?? (platform === 'linux' ? 'g++' : 'c++')],
  make: env.MAKE ? [env.MAKE] : ['make', 'gmake'],
  Python: [env.npm_config_python ?? env.PYTHON ?? 'python3', 'python'],
};

/** @param {string} command @returns {boolean} */
function runs(command) {
  const [program, ...args] = command.split(' ');
  return spawnSync(program, [...args, '--version']).status === 0;
}

/** @param {boolean} hasHeaders whether Node's own are installed @returns {string} */
export function explainFailure(hasHeaders) {
  if (platform === 'win32') {
    return 'Building from source needs Python, and the C++ build tools of Visual Studio.';
  }
  const missing = Object.entries(tools).filter(([, commands]) => !commands.some(runs));
  if (missing.length > 0) {
    const names = new Intl.ListFormat('en').format(missing.map(([name]) => name));
    const remedy =
      platform === 'darwin'
        ? 'xcode-select --install'
        : 'apt-get install g++ make python3 (Debian, Ubuntu) or apk add g++ make python3 (Alpine)';
    return `Building from source needs ${names}, which could not be found. Try: ${remedy}`;
  }
  const headers = hasHeaders ? '' : ", and Node's headers, which node-gyp downloads";
  return `Building from source needs compilers for C99 and C++17${headers}. The cause is above.`;
}
