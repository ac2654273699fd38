import { Worker } from "node:worker_threads";
import type { Jobs } from "./jobs.js";

/** An unwanted job may run on for this long, since a new thread starts with nothing compiled. */
const GRACE_MS = 1500;
const MAX_JOB_MS = 120_000;

/** Runs one job at a time in a thread. Each new job takes the place of the one before. */
export class Background {
  private worker?: Worker;
  private running?: Promise<unknown>;
  private latest = 0;

  constructor(private readonly onError: (error: Error) => void) {}

  /** Undefined if a later job took its place, or if it failed or ran out of time. */
  async run<Name extends keyof Jobs>(
    name: Name,
    ...args: Parameters<Jobs[Name]>
  ): Promise<ReturnType<Jobs[Name]> | undefined> {
    const turn = ++this.latest;
    if (this.running) await this.within(GRACE_MS, this.running);
    if (turn !== this.latest) return undefined;

    const worker = (this.worker ??= this.start());
    const answer = new Promise<ReturnType<Jobs[Name]> | undefined>((resolve) => {
      const settle = (value?: ReturnType<Jobs[Name]>): void => {
        worker.off("message", settle).off("exit", onExit);
        this.running = undefined;
        resolve(value);
      };
      const onExit = (): void => settle();
      worker.on("message", settle).on("exit", onExit).postMessage({ name, args });
    });
    this.running = answer;
    return this.within(MAX_JOB_MS, answer);
  }

  /** Waits for the running job, and stops it if it takes longer. */
  private async within<T>(milliseconds: number, job: Promise<T>): Promise<T> {
    const { worker } = this;
    const timer = setTimeout(() => {
      this.worker = undefined;
      void worker?.terminate();
    }, milliseconds);
    try {
      return await job;
    } finally {
      clearTimeout(timer);
    }
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url));
    worker.on("error", (error) => {
      this.worker = undefined;
      this.onError(error);
    });
    return worker;
  }
}
