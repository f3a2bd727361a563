// `npm run prebuild` for the host's own target.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkout, Project } from './project';

const host = `${process.platform}-${process.arch}`;

/** Otherwise this would take minutes. */
const hasFftw = existsSync(join(checkout, 'build/prebuild-cache/x86_64-linux-gnu.2.17/libfftw.a'));

test.runIf(host === 'linux-x64' && hasFftw)(
  'prebuildify runs node-gyp, with Zig for the glibc floor',
  () => {
    const project = new Project();
    onTestFinished(() => project.remove());
    // prebuildify's own variable, which puts a witness in node-gyp's place. The binary stays as it is.
    project.env.PREBUILD_NODE_GYP = project.path('node-gyp');
    const witness = '#!/bin/sh\necho "$1 $PREBUILD_LIBC $CC" > "$0.txt"\nexit 9\n';
    writeFileSync(project.env.PREBUILD_NODE_GYP, witness, { mode: 0o755 });
    const { status, stderr } = project.attempt('npm', '-C', checkout, 'run', 'prebuild', host);
    expect(status).toBe(1);
    expect(stderr).toContain('node-gyp exited with 9');
    expect(readFileSync(project.path('node-gyp.txt'), 'utf8')).toMatch(
      /^rebuild glibc .*zig' cc -target x86_64-linux-gnu\.2\.17/,
    );
  },
);
