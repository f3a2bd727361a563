// Programs from conda-forge.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMissing, run } from './shell';

/** `spec` is a name and a version, as in `nodejs=20`. */
async function micromamba(args: string[], spec: string): Promise<string> {
  try {
    return await run('micromamba', [
      ...args,
      '--override-channels',
      '--channel',
      'conda-forge',
      spec,
    ]);
  } catch (error) {
    if (!isMissing(error)) throw error;
    throw new Error(`Expected micromamba on the PATH, to get ${spec} from conda-forge`);
  }
}

/** `platform` is conda's name for another system. */
export async function condaInstall(spec: string, folder: string, platform?: string): Promise<void> {
  const args = ['create', '--yes', '--quiet', '--prefix', folder];
  await micromamba(platform ? [...args, '--platform', platform] : args, spec);
}

export async function condaVersions(spec: string): Promise<string[]> {
  const found: { result: { pkgs: { version: string }[] } } = JSON.parse(
    await micromamba(['search', '--json'], spec),
  );
  return found.result.pkgs.map(({ version }) => version);
}

/** The licences of the installed package whose name starts so. They stay in micromamba's cache. */
export function condaLicences(name: string, folder: string): string {
  const records = join(folder, 'conda-meta');
  const record = readdirSync(records).find((file) => file.startsWith(name));
  if (!record) throw new Error(`Expected the package ${name} in ${folder}`);
  const installed: { extracted_package_dir: string } = JSON.parse(
    readFileSync(join(records, record), 'utf8'),
  );
  return join(installed.extracted_package_dir, 'info/licenses');
}
