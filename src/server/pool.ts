// The threads that do the server's work. A request takes short turns, so a long one shares a thread fairly. But one
// item cannot be interrupted, so heavy requests are never given every thread: one is always left for light ones.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Feature } from "../service/features.js";
import type { RefusalCode } from "../service/limits.js";
import type { Item } from "../service/task.js";

/** What is still to be done of a request. */
export interface Turn {
  feature: Feature;
  language: string;
  input: string | Item[];
  options: Record<string, unknown>;
}

/** Answers come as JSON, so that the thread that listens has little to do. */
export type Outcome =
  | { answers: string[]; rest: Item[] }
  | { refusal: { code: RefusalCode; message: string } }
  | { failure: Error }
  | { stopped: true };

export interface Turns {
  /** A turn that runs for longer than `milliseconds` is stopped. The wait for a thread does not count. */
  take(turn: Turn, milliseconds: number): Promise<Outcome & { milliseconds: number }>;
}

interface Job {
  turn: Turn;
  milliseconds: number;
  isLight: boolean;
  resolve(outcome: Outcome & { milliseconds: number }): void;
}

interface Thread {
  worker: Worker;
  isReady: boolean;
  running?: { job: Job; start: number; watchdog: NodeJS.Timeout };
}

/** A request is light if it only looks up about a sentence, of words of a usual length. */
const LIGHT_LENGTH = 200;
const LIGHT_WORD = /^\s*(?:\S{1,60}(?:\s+|$))*$/;

function isLight({ feature, input, options }: Turn): boolean {
  const text = typeof input === "string" ? input : input.map((item) => item.input).join(" ");
  const onlyLooksUp = ["analyze", "generate", "number"].includes(feature) || options.suggestions === 0;
  return onlyLooksUp && text.length <= LIGHT_LENGTH && LIGHT_WORD.test(text);
}

export class Pool implements Turns {
  private readonly threads = new Set<Thread>();
  private readonly light: Job[] = [];
  private readonly heavy: Job[] = [];

  /** `folders` are those of the languages, by code. There is one thread more than `heavyThreads`. */
  constructor(
    private readonly folders: Map<string, string>,
    private readonly heavyThreads: number,
  ) {}

  async start(): Promise<void> {
    await Promise.all(Array.from({ length: this.heavyThreads + 1 }, () => once(this.addThread().worker, "message")));
  }

  take(turn: Turn, milliseconds: number): ReturnType<Turns["take"]> {
    if (this.threads.size === 0) this.addThread();
    return new Promise((resolve) => {
      const job = { turn, milliseconds, isLight: isLight(turn), resolve };
      (job.isLight ? this.light : this.heavy).push(job);
      this.dispatch();
    });
  }

  close(): void {
    for (const thread of this.threads) this.remove(thread, { stopped: true });
  }

  private dispatch(): void {
    for (const thread of this.threads) {
      if (!thread.isReady || thread.running) continue;
      const heavyRunning = [...this.threads].filter(({ running }) => running && !running.job.isLight).length;
      // Heavy work goes first while it has no thread, so that a flood of light requests cannot starve it.
      const queues = heavyRunning === 0 ? [this.heavy, this.light] : [this.light];
      if (heavyRunning < this.heavyThreads) queues.push(this.heavy);
      const job = queues.find((queue) => queue.length > 0)?.shift();
      if (!job) return;
      const watchdog = setTimeout(() => this.replace(thread, { stopped: true }), job.milliseconds);
      thread.running = { job, start: performance.now(), watchdog };
      thread.worker.postMessage(job.turn);
    }
  }

  private addThread(): Thread {
    const worker = new Worker(new URL("worker.js", import.meta.url), { workerData: this.folders });
    const thread: Thread = { worker, isReady: false };
    this.threads.add(thread);
    worker.on("message", (message: Outcome | "ready") => {
      if (message === "ready") thread.isReady = true;
      else this.finish(thread, message);
      this.dispatch();
    });
    worker.on("error", (failure: Error) => {
      // A thread that cannot start would fail again; what waits is told, and does not wait for ever.
      if (thread.isReady) return this.replace(thread, { failure });
      this.remove(thread, { failure });
      if (this.threads.size > 0) return;
      for (const job of [...this.light.splice(0), ...this.heavy.splice(0)]) job.resolve({ failure, milliseconds: 0 });
    });
    return thread;
  }

  private finish(thread: Thread, outcome: Outcome): void {
    if (!thread.running) return;
    const { job, start, watchdog } = thread.running;
    thread.running = undefined;
    clearTimeout(watchdog);
    job.resolve({ ...outcome, milliseconds: performance.now() - start });
  }

  private remove(thread: Thread, outcome: Outcome): void {
    this.finish(thread, outcome);
    this.threads.delete(thread);
    void thread.worker.terminate();
  }

  private replace(thread: Thread, outcome: Outcome): void {
    if (!this.threads.has(thread)) return;
    this.remove(thread, outcome);
    this.addThread();
    this.dispatch();
  }
}
