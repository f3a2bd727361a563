// Finds Zig, or installs it.
import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { condaInstall, condaLicences } from './conda';
import { cache, isMissing, run } from './shell';

const version = '0.15.2';
const home = join(cache, `zig-${version}`);

export interface Zig {
  executable: string;
  /** The sources of the runtime libraries that Zig links. */
  library: string;
  licence: string;
}

/** A release as its makers pack it, if the PATH has one of our version. */
async function onPath(): Promise<Zig | undefined> {
  const settings = await run('zig', ['env']).catch((error: unknown) => {
    if (isMissing(error)) return '';
    throw error;
  });
  const setting = (name: string): string =>
    JSON.parse(settings.match(new RegExp(`\\.${name} = (".*"),`))?.[1] ?? '""');
  if (setting('version') !== version) return undefined;
  const executable = setting('zig_exe');
  const licence = join(dirname(executable), 'LICENSE');
  const library = join(dirname(executable), 'lib');
  return existsSync(licence) ? { executable, library, licence } : undefined;
}

async function fromCondaForge(): Promise<Zig> {
  const prefix = join(home, 'conda');
  const licence = join(prefix, 'LICENSE');
  // The licence comes last, so it marks a whole installation.
  if (!existsSync(licence)) {
    rmSync(prefix, { recursive: true, force: true });
    await condaInstall(`zig=${version}`, prefix);
    copyFileSync(join(condaLicences('zig_impl', prefix), 'zig-source/LICENSE'), licence);
  }
  return { executable: join(prefix, 'bin/zig'), library: join(prefix, 'lib/zig'), licence };
}

async function locate(): Promise<Zig> {
  process.env.ZIG_LOCAL_CACHE_DIR = process.env.ZIG_GLOBAL_CACHE_DIR = join(home, 'cache');
  const found = await onPath();
  if (found) return found;
  const advice = `Put Zig ${version} from https://ziglang.org/download/ on the PATH.`;
  if (process.platform === 'win32') throw new Error(advice);
  return fromCondaForge().catch((error: Error) => {
    throw new Error(`Zig could not be installed. ${advice}\n${error.message}`);
  });
}

let zig: Promise<Zig> | undefined;

export function findZig(): Promise<Zig> {
  zig ??= locate();
  return zig;
}
