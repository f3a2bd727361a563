// What each prebuilt binary is made for, offers and needs, as LLVM's tools read it from the file.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { binaryPath, targets } from '../../prebuild/targets';
import { checkout } from './project';

const formats = {
  linux: { x64: 'elf64-x86-64', arm64: 'elf64-littleaarch64' },
  darwin: { x64: 'Mach-O 64-bit x86-64', arm64: 'Mach-O arm64' },
  win32: { x64: 'COFF-x86-64', arm64: 'COFF-ARM64' },
};

const systemLibraries = {
  glibc: /^(lib(c|m|dl|pthread)\.so\.\d|ld-linux.*)$/,
  musl: /^libc\.so$/,
  darwin: /^(\/usr\/lib\/lib(System\.B|c\+\+\.1)\.dylib|multigabor\.node)$/, // its own name is listed too
  win32: /^(KERNEL32|api-ms-win-crt-.*)\.dll$/,
};

/** One instruction from each set of vector loops. */
const instructions = {
  x64: [/vfnmadd\w+ps.*%zmm/, /vfnmadd\w+ps.*%ymm/],
  arm64: [/fmls.*\.4s/],
};

describe.each(Object.entries(targets))('%s', (_, target) => {
  const { platform, arch, libc } = target;
  const path = join(checkout, 'prebuilds', binaryPath(target));
  // The host's own is never skipped, so that a build that is missing fails.
  const isHost = platform === process.platform && arch === process.arch && libc !== 'musl';
  if (!existsSync(path) && !isHost) {
    test.skip('has not been built');
    return;
  }
  const read = (tool: string, ...flags: string[]) =>
    execFileSync(`llvm-${tool}`, [...flags, path], { encoding: 'utf8', maxBuffer: 1 << 28 });
  const all = (pattern: RegExp, text: string) => [...text.matchAll(pattern)].map(([, it]) => it);
  const symbols = (...flags: string[]) =>
    all(/^_?(\S+)$/gm, read('nm', '-j', platform === 'linux' ? '-D' : '-g', ...flags));

  test('is for its system and CPU, and has the vector loops', () => {
    expect(read('readobj')).toContain(`Format: ${formats[platform][arch]}\n`);
    const code = read('objdump', '--disassemble');
    for (const instruction of instructions[arch]) expect(instruction.test(code)).toBe(true);
  });

  test("holds FFTW's vector codelets, and no path of the machine that built it", () => {
    const bytes = readFileSync(path);
    expect(bytes.includes(`t1fv_16_${arch === 'x64' ? 'avx' : 'neon'}`)).toBe(true);
    expect(bytes.includes(join(checkout, 'build'))).toBe(false);
  });

  test('exports only what Node calls', () => {
    const exported =
      platform === 'win32'
        ? all(/Name: (\S+)/g, read('readobj', '--coff-exports'))
        : symbols('--defined-only');
    // Mach-O's own marks, and the weak `new` and `delete` that give way to the host's.
    const unavoidable = /^(__dso_handle|_mh_dylib_header|_Z(n[wa]m|d[la]Pv).*)$/;
    const ours = exported.filter((name) => platform !== 'darwin' || !unavoidable.test(name));
    expect(ours.sort()).toEqual(['napi_register_module_v1', 'node_api_module_get_api_version_v1']);
  });

  test("needs only the system's libraries", () => {
    const needed = all(/^ {2}(\S+)$/gm, read('readobj', '--needed-libs'));
    expect(needed).not.toHaveLength(0);
    const allowed = systemLibraries[libc ?? (platform as 'darwin' | 'win32')];
    expect(needed.filter((name) => !allowed.test(name))).toEqual([]);
  });

  // The linker lets any symbol stay open, for N-API's sake.
  test.runIf(platform !== 'win32')('leaves nothing of FFTW, C++ or the core undefined', () => {
    const missing = symbols('--undefined-only');
    expect(missing).toContain('napi_create_function');
    expect(missing.filter((name) => /^(fftw|mg_|dgtrealmp)/.test(name))).toEqual([]);
    // Apple's compiler links the system's C++ runtime.
    if (read('readobj', '--needed-libs').includes('/usr/lib/libc++')) return;
    expect(missing.filter((name) => /^_?Z/.test(name))).toEqual([]);
  });

  test.runIf(libc === 'glibc')('needs no glibc after 2.17', () => {
    const imports = symbols('--undefined-only', '--no-weak').filter(
      (name) => !/^(napi|node_api)_/.test(name),
    );
    const minors = imports.map((name) => Number(/@GLIBC_2\.(\d+)/.exec(name)?.[1]));
    expect(minors).not.toHaveLength(0);
    expect(Math.max(...minors)).toBeLessThanOrEqual(17);
  });

  test.runIf(platform === 'darwin')('asks for macOS 11, and is signed where it must be', () => {
    const commands = read('objdump', '--macho', '--private-headers');
    expect(commands).toMatch(/minos 11\.0/);
    if (arch === 'arm64') expect(commands).toContain('LC_CODE_SIGNATURE');
  });
});
