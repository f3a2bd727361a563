// Builds `dist`, which the tarball holds and the C library is compared with.
import { execFileSync } from 'node:child_process';

export function setup(): void {
  execFileSync('npm', ['run', '--silent', 'prepare'], { stdio: 'inherit' });
}
