import { closeSync, openSync, read, statSync } from "node:fs";
import { promisify } from "node:util";

/**
 * Reads a regular file on another thread, into memory that workers can share. Undefined on any trouble, which an
 * ordinary read of the file can then report.
 */
export async function readShared(file: string): Promise<Uint8Array | undefined> {
  let descriptor: number | undefined;
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size >= 2 ** 31) return undefined;
    descriptor = openSync(file, "r");
    const bytes = new Uint8Array(new SharedArrayBuffer(stats.size));
    const { bytesRead } = await promisify(read)(descriptor, bytes, 0, bytes.length, 0);
    return bytesRead === bytes.length ? bytes : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
