import { constants, renameSync, rmSync, type Stats, writeFileSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { FormatError, naming } from './errors';

export interface Output {
  path: string;
  /** The file in pieces. A piece may be overwritten once the next is asked for. */
  content: Iterable<Uint8Array | string>;
}

export interface WriteOptions {
  /** Aborting removes what was written so far and leaves any old file as it was. */
  signal?: AbortSignal;
}

/** Where a path leads, and what is there now. */
interface Target {
  path: string;
  old?: Stats;
}

const largeFile = 2 ** 23;

function unlessMissing<T>(promise: Promise<T>): Promise<T | undefined> {
  return promise.catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
    return undefined;
  });
}

function invalidOutput(message: string): FormatError {
  return new FormatError('ERR_INVALID_OUTPUT', message);
}

function clash(message: string): FormatError {
  return new FormatError('ERR_OUTPUT_CLASH', message);
}

/** The one of `formats` that the path's extension names. */
export function formatByExtension<T extends string>(path: string, formats: readonly T[]): T {
  const format = formats.find((name) => extname(path).toLowerCase() === `.${name}`);
  if (format) return format;
  const extensions = formats.map((name) => `.${name}`).join(' or ');
  throw invalidOutput(`${path}: the name must end in ${extensions}`);
}

export function joined(content: Output['content']): Uint8Array {
  return Buffer.concat(Array.from(content, (piece) => Buffer.from(piece)));
}

/** Devices and pipes are written to, not replaced. */
function isStream({ old }: Target): boolean {
  return old !== undefined && !old.isFile();
}

/** Follows links, so that a link stays a link and its target gets the content. */
async function locate(path: string): Promise<Target> {
  const old = await unlessMissing(fs.stat(path));
  if (old?.isDirectory() || /(^|[\\/])$/.test(path)) {
    throw invalidOutput('this names a folder; give the name of a file');
  }
  if (old) {
    // A rename would replace even a file that its owner has made read-only.
    await fs.access(path, constants.W_OK);
    return { path: old.isFile() ? await fs.realpath(path) : path, old };
  }
  const folder = await unlessMissing(fs.realpath(dirname(path)));
  if (folder === undefined) throw invalidOutput(`the folder ${dirname(path)} does not exist`);
  const link = await unlessMissing(fs.readlink(path));
  return link === undefined
    ? { path: join(folder, basename(path)) }
    : locate(resolve(folder, link));
}

/**
 * Creates a hidden file in the target's folder, because a rename is atomic only within a file
 * system. Drafts are made, renamed and removed synchronously: no abort can come in between.
 */
function createDraft({ path, old }: Target): string {
  const name = `.multigabor-${process.pid}-${Math.random().toString(36).slice(2)}`;
  const draft = join(dirname(path), name);
  writeFileSync(draft, '', { flag: 'wx', mode: old && 0o600 });
  return draft;
}

function isSameFile(one: Stats | undefined, other: Stats | undefined): boolean {
  return one !== undefined && one.ino !== 0 && one.ino === other?.ino && one.dev === other.dev;
}

/**
 * Throws unless each of `paths` can be written, and is neither another of them nor one of
 * `inputs` under any name. Call it before long work.
 */
export async function checkOutputs(
  paths: readonly string[],
  inputs: readonly string[] = [],
): Promise<void> {
  // An input that cannot be found is for its reader to report.
  const sources = await Promise.all(inputs.map((input) => fs.stat(input).catch(() => undefined)));
  const taken: Target[] = [];
  for (const path of paths) {
    await naming(path, async () => {
      const target = await locate(path);
      if (isStream(target)) return;
      if (sources.some((source) => isSameFile(source, target.old))) {
        throw clash('this is the input, and an output never overwrites it');
      }
      if (taken.some((other) => other.path === target.path || isSameFile(other.old, target.old))) {
        throw clash('two outputs would go to this one file');
      }
      taken.push(target);
      // Permissions do not tell the whole story; only trying does.
      rmSync(createDraft(target));
    });
  }
}

async function pour(file: fs.FileHandle, content: Output['content'], signal?: AbortSignal) {
  try {
    for (const piece of content) {
      if (signal?.aborted) return;
      await file.writeFile(piece);
    }
  } finally {
    await file.close();
  }
}

/**
 * A rename over an old file flushes the new one and frees the old one, which for large files stalls
 * the event loop for a second. So this flushes first, and returns a handle whose closing does the
 * freeing. Windows cannot replace an open file.
 */
async function easeRename(draft: string, { path, old }: Target) {
  if (!old || process.platform === 'win32') return undefined;
  const file = await fs.open(draft, 'r+');
  try {
    if (Math.max(old.size, (await file.stat()).size) < largeFile) return undefined;
    await file.datasync();
  } finally {
    await file.close();
  }
  return fs.open(path).catch(() => undefined);
}

/** Writes each output under a hidden name, and gives them their names once all are whole. */
export async function writeOutputs(
  outputs: readonly Output[],
  { signal }: WriteOptions = {},
): Promise<void> {
  const drafts: { path: string; draft: string; target: Target }[] = [];
  const replaced: (fs.FileHandle | undefined)[] = [];
  const discard = () => {
    for (const { draft } of drafts) rmSync(draft, { force: true });
  };
  // At once, so that a process can abort and end without waiting for a write that is stuck.
  signal?.addEventListener('abort', discard);
  try {
    for (const { path, content } of outputs) {
      await naming(path, async () => {
        const target = await locate(path);
        if (isStream(target)) return pour(await fs.open(target.path, 'w'), content, signal);
        const draft = createDraft(target);
        drafts.push({ path, draft, target });
        await pour(await fs.open(draft, 'r+'), content, signal);
        replaced.push(await easeRename(draft, target));
        // Not every file system has modes.
        if (target.old) await fs.chmod(draft, target.old.mode).catch(() => {});
      });
    }
    signal?.throwIfAborted();
    await Promise.all(
      drafts.map(({ path, draft, target }) => naming(path, () => renameSync(draft, target.path))),
    );
  } catch (error) {
    discard();
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', discard);
    await Promise.all(replaced.map((file) => file?.close()));
  }
}
