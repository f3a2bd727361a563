export type Checksum = (bytes: Uint8Array, previous?: number) => number;

/** A CRC that takes each byte from its highest bit down. */
function forward(width: number, polynomial: number): Checksum {
  const unused = 32 - width;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << unused : 0);
    return crc;
  });
  return (bytes, previous = 0) => {
    let crc = previous << unused;
    for (let at = 0; at < bytes.length; at++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[at]];
    return crc >>> unused;
  };
}

/** A CRC that takes each byte from its lowest bit up. */
function reflected(polynomial: number): Checksum {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0);
    return crc;
  });
  return (bytes, previous = 0) => {
    let crc = previous | 0;
    for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
    return crc >>> 0;
  };
}

/** Of a FLAC frame's header. */
export const crc8 = forward(8, 0x07);
/** Of FLAC and MPEG frames. */
export const crc16 = forward(16, 0x8005);
export const lameCrc = reflected(0xa001);
export const oggCrc = forward(32, 0x04c11db7);
const zipCrc = reflected(0xedb88320);
export const matroskaCrc: Checksum = (bytes) => ~zipCrc(bytes, ~0) >>> 0;
