// .ci/run node_majors, or node build/prebuild/majors.js [MAJOR...]
//
// Runs the tests of the API and of servers on conda-forge's builds of Node, with the addon as it is.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { condaInstall, condaVersions } from './conda';
import { cache, root } from './shell';

const longLived = [20, 22, 24];

/** What depends on the host. The mathematics does not, and `npm test` has checked it. */
const tests = ['api', 'bad-input', 'server/', 'hosts/detaching'].map((name) => `test/${name}`);

/** Those that get zero copy are always among them. This Node's own is left to `npm test`. */
async function otherMajors(): Promise<number[]> {
  const { provenMajors }: { provenMajors: number[] } = require(join(root, 'dist/lending'));
  const newer = await condaVersions(`nodejs>=${Math.max(...longLived)}`);
  const majors = new Set([...longLived, ...provenMajors, ...newer.map((it) => parseInt(it, 10))]);
  majors.delete(parseInt(process.versions.node, 10));
  return [...majors].sort((a, b) => a - b);
}

async function install(major: number): Promise<string> {
  const prefix = join(cache, `node-${major}`);
  const node = join(prefix, 'bin/node');
  if (!existsSync(node)) {
    rmSync(prefix, { recursive: true, force: true });
    await condaInstall(`nodejs=${major}`, prefix);
  }
  return node;
}

async function main(chosen: string[]): Promise<void> {
  const stray = chosen.find((major) => !/^\d+$/.test(major));
  if (stray) throw new Error(`Expected majors of Node, such as 22, but got '${stray}'`);
  for (const major of chosen.length > 0 ? chosen.map(Number) : await otherMajors()) {
    const node = await install(major);
    console.log(`Node ${major}`);
    const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH };
    const args = ['node_modules/vitest/vitest.mjs', 'run', ...tests];
    // The slowest, and mostly a test of BullMQ.
    if (!longLived.includes(major)) args.push('--exclude', 'test/server/fleet.test.ts');
    const { status } = spawnSync(node, args, { cwd: root, env, stdio: 'inherit' });
    if (status !== 0) throw new Error(`The tests failed on Node ${major}`);
  }
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(`multigabor: ${error.message}`);
  process.exitCode = 1;
});
