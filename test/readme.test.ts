// The README's examples, and the links of the whole manual.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { codeOf, root, runCommands, runProgram, userFolder } from './support/manual';
import { referencePath } from './support/reference';

const readme = readFileSync(join(root, 'README.md'), 'utf8');

test('the program prints what its comment says', () => {
  const programs = codeOf(readme, 'js');
  expect(programs).toHaveLength(1);
  const [, promised] = /console\.log.*\/\/ (.*)/.exec(programs[0]) ?? [];
  expect(runProgram(userFolder(), programs[0]).trim()).toBe(promised);
});

test('the commands write the files that they name', () => {
  const folder = userFolder();
  copyFileSync(referencePath('signals/piano.wav'), join(folder, 'song.wav'));
  const args = runCommands(folder, codeOf(readme, 'sh').join('')).flat();
  expect(args).not.toHaveLength(0);
  expect(readdirSync(folder)).toEqual(
    expect.arrayContaining(args.filter((arg) => arg.includes('.'))),
  );
});

const topics = readdirSync(join(root, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test('the README leads to every page', () => {
  expect(topics.filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});

test('links between the pages lead to files and headings', () => {
  const anchors = (path: string) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of ['README.md', 'NOTICE.md', ...topics].map((name) => join(root, name))) {
    for (const [, file, anchor] of readFileSync(page, 'utf8').matchAll(
      /\]\((?!http)([^)#]*)#?([^)]*)\)/g,
    )) {
      const headings = anchors(file ? resolve(page, '..', file) : page);
      if (anchor) expect.soft(headings, `${page} links to ${file}#${anchor}`).toContain(anchor);
    }
  }
});
