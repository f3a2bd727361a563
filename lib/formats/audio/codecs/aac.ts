// The decoder, FAAD2, is under the GPL. So it is an optional peer, which the user installs.
import { invalidAudio } from '../../errors';
import { conversion } from '../wording';
import { type ChannelOrders, type Codec, inWavOrder, noSound } from './types';

/** The package puts up to 6 channels in WAV's order itself. */
const orders: ChannelOrders = { 8: [1, 2, 0, 7, 5, 6, 3, 4] };

async function loadDecoder() {
  try {
    return await import('@audio/decode-aac');
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test(String((error as NodeJS.ErrnoException).code))) throw error;
    throw invalidAudio(
      'its sound is in AAC, whose decoder is under the GPL and so is not installed with ' +
        `multigabor. Add it with: npm install @audio/decode-aac; or ${conversion}`,
    );
  }
}

/**
 * Where the config is silent on band replication, the decoder doubles every rate up to 24 kHz in
 * case there is some. Told that there is none, it doubles the rate only when it meets it.
 */
function explicit(config: Buffer): Buffer {
  const noReplication = Buffer.of(0x56, 0xe5, 0);
  return config.length === 2 ? Buffer.concat([config, noReplication]) : config;
}

function afterSilence(samples: Float32Array): Float32Array {
  const longer = new Float32Array(2 * samples.length);
  longer.set(samples, samples.length);
  return longer;
}

/** `config` is MPEG-4's AudioSpecificConfig. */
export async function aacCodec(config: Buffer): Promise<Codec> {
  const decoder = await (await loadDecoder()).decoder({ asc: explicit(config) }).catch((error) => {
    throw invalidAudio(
      `its kind of AAC is not supported, or its header is damaged; ${conversion}`,
      error,
    );
  });
  let packets = 0;
  return {
    decode(packet) {
      const { sampleRate, channelData } = decoder.decode(packet);
      packets++;
      // The decoder withholds the first frame, which is lead-in. Silence keeps its place.
      if (channelData.length === 0) return packets === 1 ? noSound : undefined;
      const channels = packets === 2 ? channelData.map(afterSilence) : channelData;
      return { sampleRate, channels: inWavOrder(channels, orders) };
    },
    free: () => decoder.free(),
  };
}
