import type { Block, Sound } from '../types';

export interface Codec {
  /** Undefined for a damaged packet. The next call may overwrite the sound. */
  decode(packet: Buffer): Sound | undefined | Promise<Sound | undefined>;
  /** Seconds of lead-in, by the codec's own header. */
  delay?: number;
  /** Needed only by a decoder whose memory others share. */
  free?(): void;
}

/** What a packet gives that only prepares the decoder. */
export const noSound: Sound = { sampleRate: 0, channels: [] };

/** By the number of channels: for each in WAV's order, its index in a codec's. */
export type ChannelOrders = Partial<Record<number, number[]>>;

export function inWavOrder(channels: Block[], orders: ChannelOrders): Block[] {
  return orders[channels.length]?.map((index) => channels[index]) ?? channels;
}

/** Runs `work`, and frees the codec however that ends. */
export async function withCodec(
  codec: Codec,
  work: (codec: Codec) => Promise<void>,
): Promise<void> {
  try {
    await work(codec);
  } finally {
    codec.free?.();
  }
}
