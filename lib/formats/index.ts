export { decodeAudio, readAudio } from './audio/read';
export { type AudioStream, streamAudio } from './audio/stream';
export type { Audio, DecodedAudio, ReadOptions } from './audio/types';
export { encodeWav, type WavEncoding, type WavOptions, writeWav } from './audio/write';
export {
  type BookFile,
  type BookFormat,
  decodeBook,
  encodeBook,
  readBook,
  writeBook,
} from './book';
export { FormatError, type FormatErrorCode } from './errors';
export { readDictionaries } from './mptk/dictionaries';
export { checkOutputs, type WriteOptions } from './output';
export { drawPicture, type PictureFormat, type PictureOptions, writePicture } from './picture';
export { readSignal } from './signal/read';
export type { ChannelName, RawLayout, ReadSignalOptions, Signal } from './signal/types';
