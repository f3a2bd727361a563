// The README's examples, run where the package and a recording lie as they would for a user.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { referencePath } from './support/reference';

const root = resolve(__dirname, '..');
const readme = readFileSync(join(root, 'README.md'), 'utf8');

function blocks(language: string): string[] {
  const fenced = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms');
  return [...readme.matchAll(fenced)].map(([, code]) => code);
}

function userFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'multigabor-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/multigabor'), 'junction');
  copyFileSync(referencePath('signals/piano.wav'), join(folder, 'song.wav'));
  return folder;
}

const node = (cwd: string, args: string[]) =>
  execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });

test('the program prints what its comment says', () => {
  const programs = blocks('js');
  expect(programs).toHaveLength(1);
  const folder = userFolder();
  writeFileSync(join(folder, 'example.mjs'), programs[0]);
  const [, promised] = /console\.log.*\/\/ (.*)/.exec(programs[0]) ?? [];
  expect(node(folder, ['example.mjs']).trim()).toBe(promised);
});

test('the commands write the files that they name', () => {
  const commands = [
    ...blocks('sh')
      .join('')
      .matchAll(/^npx multigabor ([^#\n]*)/gm),
  ];
  expect(commands).not.toHaveLength(0);
  const folder = userFolder();
  for (const [, line] of commands) {
    const args = line.trim().split(' ');
    node(folder, [join(root, 'dist/cli/main.js'), ...args]);
    expect(readdirSync(folder)).toEqual(
      expect.arrayContaining(args.filter((arg) => arg.includes('.'))),
    );
  }
});

test('links between the pages lead to files and headings', () => {
  const pages = [
    'README.md',
    'NOTICE.md',
    ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
  ];
  const anchors = (path: string) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of pages.filter((name) => name.endsWith('.md')).map((name) => join(root, name))) {
    for (const [, file, anchor] of readFileSync(page, 'utf8').matchAll(
      /\]\((?!http)([^)#]*)#?([^)]*)\)/g,
    )) {
      const headings = anchors(file ? resolve(page, '..', file) : page);
      if (anchor) expect(headings, `${page} links to ${file}#${anchor}`).toContain(anchor);
    }
  }
});
