import { loadData } from "./data.js";

/** What a worker says: an answer to a call, or news of the call that is running. */
export type Reply = { id: number; value?: unknown; error?: string } | { progress: string };

type Methods = Record<string, (...args: never[]) => unknown>;

/** Calls the methods of a worker, which is started when first needed and again after it was stopped. */
export class Remote<Api extends Methods> {
  onProgress?: (text: string) => void;
  private worker?: Promise<Worker>;
  private address?: string;
  private readonly waiting = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private calls = 0;

  constructor(private readonly script: string) {}

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  call<Name extends keyof Api>(name: Name, ...args: Parameters<Api[Name]>): Promise<ReturnType<Api[Name]>> {
    const id = ++this.calls;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      (this.worker ??= this.start()).then(
        (worker) => worker.postMessage({ id, name, args }),
        (error: Error) => this.stop(error.message),
      );
    });
  }

  /** Ends the worker in the middle of whatever it is doing. Calls that were waiting fail with `reason`. */
  stop(reason: string): void {
    this.worker?.then(
      (worker) => worker.terminate(),
      () => {},
    );
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(new Error(reason));
    this.waiting.clear();
  }

  private async start(): Promise<Worker> {
    this.address ??= URL.createObjectURL(new Blob([await loadData<string>(this.script)], { type: "text/javascript" }));
    const worker = new Worker(this.address);
    worker.onerror = ({ message }) => this.stop(message);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("progress" in data) return this.onProgress?.(data.progress);
      const call = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if (data.error === undefined) call?.resolve(data.value as never);
      else call?.reject(new Error(data.error));
    };
    return worker;
  }
}
