import type { Cache } from "../compiler/host.js";

const MAX_BYTES = 256 * 2 ** 20;

/** Keeps what earlier keystrokes compiled. It reads a lasting cache too, but leaves drafts out of it. */
export class MemoryCache implements Cache {
  /** In order of use. */
  private readonly entries = new Map<string, Uint8Array>();
  private bytes = 0;

  constructor(private readonly lasting?: Cache) {}

  get(key: string): Uint8Array | undefined {
    const entry = this.entries.get(key);
    if (entry) this.set(key, entry);
    return entry ?? this.lasting?.get(key);
  }

  set(key: string, entry: Uint8Array): void {
    this.remove(key);
    this.entries.set(key, entry);
    this.bytes += entry.length;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= MAX_BYTES) break;
      this.remove(oldest);
    }
  }

  private remove(key: string): void {
    this.bytes -= this.entries.get(key)?.length ?? 0;
    this.entries.delete(key);
  }
}
