// The checksum of binary files, in plain code for browsers, which have none built in.

type Crc32 = (bytes: Uint8Array, earlier?: number) => number;

const POLYNOMIAL = 0xedb88320;
let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? POLYNOMIAL : 0);
  return byte;
}

export function portableCrc32(bytes: Uint8Array, earlier: number = 0): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));
  let sum = ~earlier;
  for (let i = 0; i < bytes.length; i++) sum = remainders[(sum ^ bytes[i]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}

/** The CRC-32 of zlib. `earlier` is that of the bytes before these. */
export let crc32: Crc32 = portableCrc32;

/** A platform's own is many times faster, which shows in the time to open a large file. */
export function useNativeCrc32(native: Crc32 | undefined): void {
  crc32 = native ?? portableCrc32;
}
