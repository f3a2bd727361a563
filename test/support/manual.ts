// Runs the manual's examples where the package lies as it would for a user.
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratch } from '../formats/helpers';

export const root = resolve(__dirname, '../..');

/** The fenced code of a page, in its order. */
export function blocksOf(page: string): { language: string; code: string }[] {
  return [...page.matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
}

export function codeOf(page: string, language: string): string[] {
  return blocksOf(page).flatMap((block) => (block.language === language ? [block.code] : []));
}

/** Is removed when the test ends. */
export function userFolder(): string {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/multigabor'), 'junction');
  return folder;
}

const node = (cwd: string, args: string[]) =>
  execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });

/** Gives what it printed. */
export function runProgram(folder: string, code: string): string {
  writeFileSync(join(folder, 'example.mjs'), code);
  return node(folder, ['example.mjs']);
}

/** Runs the lines of a script that call multigabor, and gives the arguments of each. */
export function runCommands(folder: string, script: string): string[][] {
  const lines = [...script.matchAll(/^(?:npx )?multigabor ([^#\n]*)/gm)];
  const commands = lines.map(([, line]) => line.trim().split(' '));
  for (const args of commands) node(folder, [join(root, 'dist/cli/main.js'), ...args]);
  return commands;
}
