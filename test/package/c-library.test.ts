// The C library, installed and then found as C users would.
import { copyFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkout, Project } from './project';

const cmakeLists = `cmake_minimum_required(VERSION 3.19)
project(user C)
find_package(dgtrealmp 0.1 REQUIRED)
add_executable(example example.c)
target_link_libraries(example dgtrealmp::dgtrealmp)
`;

test.each(['static', 'shared'])('a %s library is found by CMake and pkg-config', (kind) => {
  const project = new Project();
  onTestFinished(() => project.remove());
  const options = [`-DBUILD_SHARED_LIBS=${kind === 'shared'}`, '-DCMAKE_INSTALL_LIBDIR=lib'];
  options.push('-DMULTIGABOR_TESTS=OFF', '-DCMAKE_BUILD_TYPE=Debug');
  project.run('cmake', '-S', checkout, '-B', 'library', ...options);
  project.run('cmake', '--build', 'library');
  project.run('cmake', '--install', 'library', '--prefix', 'first');
  renameSync(project.path('first'), project.path('moved'));

  copyFileSync(join(checkout, 'native/example/example.c'), project.path('example.c'));
  writeFileSync(project.path('CMakeLists.txt'), cmakeLists);
  project.run('cmake', '-B', 'user', `-DCMAKE_PREFIX_PATH=${project.path('moved')}`);
  project.run('cmake', '--build', 'user');
  expect(project.run('user/example')).toMatch(/leave -40\.\d\d dB/);

  Object.assign(project.env, {
    PKG_CONFIG_PATH: 'moved/lib/pkgconfig',
    LD_LIBRARY_PATH: 'moved/lib',
  });
  project.run('sh', '-c', 'cc example.c -o example $(pkg-config --cflags --libs dgtrealmp) -lm');
  expect(project.run('./example')).toMatch(/leave -40\.\d\d dB/);
});
