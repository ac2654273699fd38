// A transducer is mostly small 32-bit numbers, which deflate far better with the first bytes of all of them together,
// then the second bytes, and so on. Its length is always a multiple of four. Other files are left as they are.

export const toPlanes = (file: string, bytes: Uint8Array): Uint8Array =>
  file.endsWith(".mlt") ? transpose(bytes, 4) : bytes;

export const fromPlanes = (file: string, bytes: Uint8Array): Uint8Array =>
  file.endsWith(".mlt") ? transpose(bytes, bytes.length / 4) : bytes;

function transpose(bytes: Uint8Array, columns: number): Uint8Array {
  const result = new Uint8Array(bytes.length);
  for (let column = 0, to = 0; column < columns; column++)
    for (let from = column; from < bytes.length; from += columns) result[to++] = bytes[from];
  return result;
}
