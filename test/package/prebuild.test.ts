// `npm run prebuild` for the host's own target.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { checkout, Project } from './project';

const host = `${process.platform}-${process.arch}`;

// FFTW is in the cache by now, as these tests come after `npm run prebuild`.
test.runIf(host === 'linux-x64')('prebuildify runs node-gyp, with Zig for the glibc floor', () => {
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
});
