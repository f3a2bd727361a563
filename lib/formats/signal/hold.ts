import { unlessAborted } from '../../abort';
import { arrayOf, type Checks, integerFrom, number, oneOf, properties } from '../../check';
import { outOfRange } from '../../errors';
import { detectAudio } from '../audio/detect';
import { Cursor } from '../audio/io/cursor';
import type { Opener } from '../audio/io/input';
import type { OpenInput } from '../audio/io/types';
import type { Limits } from '../audio/open';
import { holdAudio } from '../audio/read';
import { invalidSignal } from '../errors';
import { channelName, pickChannels, rateOf } from './channels';
import { readEdf } from './edf';
import { isEdf } from './edf-header';
import { isNpy, readNpy } from './npy';
import { encodingOf, readRaw } from './raw';
import type { HeldSignal, Reading } from './reading';
import { readTable } from './table';
import { isText } from './table/lines';
import type { RawLayout, SignalChoices } from './types';

const rawChecks: Checks<RawLayout> = {
  encoding: oneOf('float32', 'float64'),
  channelCount: (name, value) => {
    const count = integerFrom(1)(name, value);
    if (count > 0xffff) throw outOfRange(name, 'at most 65535', value);
    return count;
  },
};

export const choiceChecks: Checks<SignalChoices> = {
  sampleRate: (name, value) => {
    const rate = number(name, value);
    if (rate < 1e-100 || rate > 1e100) throw outOfRange(name, 'a positive number of hertz', value);
    return rate;
  },
  channels: arrayOf(channelName),
  raw: (name, value) => {
    const { encoding, ...rest } = properties(name, value, rawChecks);
    return { encoding: rawChecks.encoding(`${name}.encoding`, encoding), ...rest };
  },
};

const headBytes = 2 ** 14;

/** What people may bring, and we can name but not read. */
const unsupported: [RegExp, string][] = [
  [/^PK..../s, 'a ZIP archive, such as .npz or .xlsx; save one array as .npy, or a sheet as CSV'],
  [/^\xd0\xcf.\xe0/s, 'a workbook; save a sheet as CSV'],
  [/^.\x8b[\b]/s, 'compressed by gzip; unpack it, as in: zcat FILE | multigabor decompose -'],
  [/^(MATLAB \d|\x89HDF)/, 'a MATLAB or HDF5 file; save the samples as CSV or .npy'],
  [/^(PAR1|ARROW1)/, 'Parquet or Arrow; save the samples as CSV or .npy'],
  [/^(GDF \d|Brain ?Vision )/, 'GDF or BrainVision; export it as EDF'],
];

async function readAsAudio(reading: Reading, input: OpenInput): Promise<HeldSignal> {
  const audio = await holdAudio(() => input, reading);
  reading.warnings.push(...audio.warnings);
  const picked = pickChannels(Array(audio.channelCount).fill(''), reading);
  return {
    audioRate: audio.sampleRate,
    sampleRate: rateOf(reading, audio.sampleRate),
    channelCount: picked.length,
    length: audio.length,
    labels: picked.map(() => ''),
    units: picked.map(() => ''),
    warnings: reading.warnings,
    take: (channel) => audio.take(picked[channel]),
  };
}

/** Whether it is audio. Floats can pass for bare frames by chance, so a header must show it then. */
async function isAudio({ signal }: Reading, input: OpenInput, mayBeRaw: boolean) {
  const cursor = new Cursor(input, 0, signal);
  cursor.pin = 0;
  if (!mayBeRaw) return (await detectAudio(cursor)) !== undefined;
  const kind = await detectAudio(cursor).catch(() => undefined);
  return kind !== undefined && (cursor.position > 0 || (kind !== 'MP3' && kind !== 'AAC'));
}

/** Tells a file's kind by its bytes, never by its name. */
async function readerFor(reading: Reading, input: OpenInput): Promise<() => Promise<HeldSignal>> {
  const { cursor, raw, sampleRate, warnings } = reading;
  const head = Buffer.from(await cursor.peek(headBytes));
  const described = (kind: string, read: (reading: Reading) => Promise<HeldSignal>) => {
    if (raw) throw invalidSignal(`it is ${kind}, not raw floats`);
    return () => read(reading);
  };
  if (head.length === 0) throw invalidSignal('it is empty');
  if (isEdf(head)) return described('EDF or BDF', readEdf);
  if (isNpy(head)) return described('.npy', readNpy);
  const start = head.toString('latin1', 0, 16);
  const [, refusal] = unsupported.find(([pattern]) => pattern.test(start)) ?? [];
  if (refusal && !raw) throw invalidSignal(`it is ${refusal}`);
  if (isText(head)) return described('text', readTable);

  const encoding = raw?.encoding ?? (sampleRate === undefined ? undefined : encodingOf(head));
  if (await isAudio(reading, input, encoding !== undefined)) {
    return described('audio', () => readAsAudio(reading, input));
  }
  if (!encoding) {
    throw invalidSignal(
      'it is not audio in a known format, nor EDF, BDF, .npy or a table; ' +
        (sampleRate === undefined
          ? 'if it is raw floats, give its sample rate with --rate or sampleRate'
          : 'it does not look like little-endian floats either, but --raw or raw reads it so'),
    );
  }
  if (!raw && encoding === 'float64') warnings.push('its bytes suit float64, and are read so');
  // The search for audio has read on, into the memory that the first cursor holds.
  const afresh = { ...reading, cursor: new Cursor(input, 0, reading.signal) };
  return () => readRaw(afresh, raw ?? { encoding });
}

export function holdSignal(
  opener: Opener,
  choices: SignalChoices,
  limits: Limits,
): Promise<HeldSignal> {
  async function hold(): Promise<HeldSignal> {
    const input = await opener(limits.budget);
    try {
      const cursor = new Cursor(input, 0, limits.signal);
      const reading: Reading = { ...choices, ...limits, cursor, warnings: [] };
      const read = () => readerFor(reading, input).then((reader) => reader());
      const held = await unlessAborted(read(), limits.signal);
      // So that the writer of a pipe is not cut off.
      if (!held.audioRate) await unlessAborted(cursor.drain(), limits.signal);
      return held;
    } finally {
      await input.close();
    }
  }
  return unlessAborted(hold(), limits.signal);
}
