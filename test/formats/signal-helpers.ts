// Synthetic files of measured signals.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ReadSignalOptions, readSignal } from 'multigabor/formats';
import { scratch } from './helpers';

export interface EdfChannel {
  label: string;
  unit?: string;
  /** As stored; or for annotations, the text of each record. */
  samples: ArrayLike<number> | string[];
  /** Physical minimum and maximum, then digital. */
  range?: (number | string)[];
}

export interface EdfOptions {
  records?: number;
  /** In the header, where it differs. */
  claimed?: number;
  seconds?: number;
  isBdf?: boolean;
  reserved?: string;
}

export function edfBytes(channels: EdfChannel[], options: EdfOptions = {}): Buffer {
  const { records = 2, claimed = records, seconds = 1, isBdf = false, reserved = '' } = options;
  const size = isBdf ? 3 : 2;
  const field = (width: number, value: unknown = '') => String(value).padEnd(width);
  const each = (width: number, value: (channel: EdfChannel) => unknown = () => '') =>
    channels.map((channel) => field(width, value(channel))).join('');
  const runOf = ({ samples }: EdfChannel) =>
    typeof samples[0] === 'string' ? 16 : samples.length / records;
  const header = [
    field(88, isBdf ? '\xffBIOSEMI' : '0       X X X X'),
    field(80, 'Startdate X X X X'),
    '01.01.0000.00.00',
    field(8, 256 * (channels.length + 1)),
    field(44, reserved),
    field(8, claimed) + field(8, seconds) + field(4, channels.length),
    each(16, ({ label }) => label) + each(80) + each(8, ({ unit }) => unit),
    ...[0, 1, 2, 3].map((at) => each(8, ({ range = [-100, 100, -1000, 1000] }) => range[at])),
    each(80) + each(8, runOf) + each(32),
  ];
  const runs = Array.from({ length: records }, (_, record) =>
    channels.map((channel) => {
      const [{ samples }, length] = [channel, runOf(channel)];
      const run = Buffer.alloc(size * length);
      if (typeof samples[0] === 'string') run.write(samples[record] as string);
      else {
        for (let at = 0; at < length; at++) {
          run.writeIntLE(samples[record * length + at] as number, size * at, size);
        }
      }
      return run;
    }),
  );
  return Buffer.concat([Buffer.from(header.join(''), 'latin1'), ...runs.flat()]);
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

export function npyBytes(descr: string, shape: string, data: Buffer, isFortran = false): Buffer {
  const order = isFortran ? 'True' : 'False';
  const header = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': ${shape}, }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(117)}\n`, 'latin1'),
    data,
  ]);
}

/** The path of a file that holds `content`, and whose name tells nothing. */
export function saved(content: string | Uint8Array, folder = scratch()): string {
  const path = join(folder, 'signal');
  writeFileSync(path, content);
  return path;
}

/** With its channels as plain arrays. */
export async function read(content: string | Uint8Array, options?: ReadSignalOptions) {
  const signal = await readSignal(saved(content), options);
  return { ...signal, channels: signal.channels.map((samples) => [...samples]) };
}
