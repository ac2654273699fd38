import type { Reply } from "./remote.js";

export const reply = (message: Reply): void => self.postMessage(message);

/** In a worker, answers the calls of a `Remote`, once it is `ready`. */
export function expose(methods: Record<string, (...args: never[]) => unknown>, ready?: Promise<void>): void {
  self.onmessage = async ({ data: { id, name, args } }: MessageEvent<{ id: number; name: string; args: never[] }>) => {
    try {
      await ready;
      reply({ id, value: methods[name](...args) });
    } catch (error) {
      reply({ id, error: (error as Error).message });
    }
  };
}
