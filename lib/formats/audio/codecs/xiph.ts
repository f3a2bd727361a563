// Opus and Vorbis, packet by packet, from libopus and libvorbis.
import { invalidAudio } from '../../errors';
import { type ChannelOrders, type Codec, inWavOrder, noSound } from './types';

const orders: ChannelOrders = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

export const opusRate = 48000;

/** `head` is the "OpusHead" packet. */
export async function opusCodec(head: Buffer): Promise<Codec> {
  const [channels, family] = [head[9], head[18]];
  const layout = family > 0 && {
    streamCount: head[19],
    coupledStreamCount: head[20],
    channelMappingTable: head.subarray(21, 21 + channels),
  };
  // Family 3 mixes its channels by a matrix.
  if (family === 3) throw invalidAudio('Opus with projected ambisonics is not supported');
  const { createOpusDecoder } = await import('@audio/decode-opus/core');
  const decoder = await createOpusDecoder();
  try {
    decoder.configure({ channels, outputGain: head.readInt16LE(16), ...layout });
  } catch (error) {
    decoder.free();
    throw invalidAudio('its Opus header is damaged', error);
  }
  return {
    delay: head.readUInt16LE(10) / opusRate,
    decode(packet) {
      // libopus would take an empty packet for a request to invent sound.
      if (packet.length === 0) return undefined;
      const { channelData, errors } = decoder.decodeFrames([packet]);
      if (errors.length > 0) return undefined;
      return {
        sampleRate: opusRate,
        channels: inWavOrder(channelData, family === 1 ? orders : {}),
      };
    },
    free: () => decoder.free(),
  };
}

/** Each decoder has memory of its own, which is collected with it. */
export async function vorbisCodec(identification: Buffer, setup: Buffer): Promise<Codec> {
  const { OggVorbisDecoder } = await import('@wasm-audio-decoders/ogg-vorbis');
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  // It takes packets only as parts of pages. These have the fields that it reads.
  const decodePage = (data: Uint8Array, packets: Buffer[]) => {
    const codecFrames = packets.map((packet) => ({ data: packet, header: { vorbisSetup: setup } }));
    return decoder.decodeOggPages([{ data, codecFrames } as never]);
  };
  await decodePage(identification, []);
  const noData = new Uint8Array(0);
  return {
    async decode(packet) {
      if (packet.length === 0) return noSound;
      const { sampleRate, channelData, errors } = await decodePage(noData, [packet]);
      if (errors.length > 0) return undefined;
      return { sampleRate, channels: inWavOrder(channelData, orders) };
    },
  };
}
