import type { Reply } from "./remote.js";

export const reply = (message: Reply): void => self.postMessage(message);

/** In a worker, answers the calls of a `Remote`. */
export function expose(methods: Record<string, (...args: never[]) => unknown>): void {
  self.onmessage = ({ data: { id, name, args } }: MessageEvent<{ id: number; name: string; args: never[] }>) => {
    try {
      reply({ id, value: methods[name](...args) });
    } catch (error) {
      reply({ id, error: (error as Error).message });
    }
  };
}
