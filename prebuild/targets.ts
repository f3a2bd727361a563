// The platforms that get a binary.

export interface Target {
  platform: 'linux' | 'win32' | 'darwin';
  arch: 'x64' | 'arm64';
  libc?: 'glibc' | 'musl';
  /** Zig's name for it, with the oldest system that must load the binary. */
  triple: string;
}

export const targets: Record<string, Target> = {
  'linux-x64': { platform: 'linux', arch: 'x64', libc: 'glibc', triple: 'x86_64-linux-gnu.2.17' },
  'linux-arm64': {
    platform: 'linux',
    arch: 'arm64',
    libc: 'glibc',
    triple: 'aarch64-linux-gnu.2.17',
  },
  'linux-x64-musl': { platform: 'linux', arch: 'x64', libc: 'musl', triple: 'x86_64-linux-musl' },
  'win32-x64': { platform: 'win32', arch: 'x64', triple: 'x86_64-windows-gnu' },
  'darwin-arm64': { platform: 'darwin', arch: 'arm64', triple: 'aarch64-macos.11.0' },
  'darwin-x64': { platform: 'darwin', arch: 'x64', triple: 'x86_64-macos.11.0' },
};

/** Where node-gyp-build looks, under `prebuilds`. */
export function binaryPath({ platform, arch, libc }: Target): string {
  return `${platform}-${arch}/multigabor${libc ? `.${libc}` : ''}.node`;
}
