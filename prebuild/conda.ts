// Programs from conda-forge.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMissing, run } from './shell';

/** `spec` is a name and a version, as in `nodejs=20`. `platform` is conda's name for another system. */
export async function condaInstall(spec: string, folder: string, platform?: string): Promise<void> {
  const args = ['create', '--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'];
  if (platform) args.push('--platform', platform);
  try {
    await run('micromamba', [...args, '--prefix', folder, spec]);
  } catch (error) {
    if (!isMissing(error)) throw error;
    throw new Error(`Expected micromamba on the PATH, to install ${spec} from conda-forge`);
  }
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
