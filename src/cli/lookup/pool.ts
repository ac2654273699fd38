// Threads for long input. This one answers whatever the workers have no room for, so none waits.

import { Worker } from "node:worker_threads";
import type { Chunk } from "../io/input.js";
import type { ChunkLookup, Response } from "./chunk-lookup.js";
import type { Request } from "./request.js";

/** Input shorter than this is answered before a worker would have started. */
const WORKERS_AFTER_BYTES = 1 << 18;
const QUEUE_LENGTH = 4;

interface Helper {
  worker: Worker;
  ready: boolean;
  waiting: { resolve(response: Response): void; reject(error: Error): void }[];
}

/** Shares chunks between this thread and workers, which start once the input proves long. */
export class LookupPool {
  private helpers: Helper[] | undefined;
  private bytesSeen = 0;

  constructor(
    private readonly request: Request,
    private readonly local: ChunkLookup,
    private readonly threads: number,
  ) {}

  /** How many chunks may usefully be under way. */
  get capacity(): number {
    return 2 * QUEUE_LENGTH * this.threads;
  }

  respond(chunk: Chunk): Promise<Response> {
    if ((this.bytesSeen += chunk.bytes.length) > WORKERS_AFTER_BYTES)
      this.helpers ??= Array.from({ length: this.threads - 1 }, () => this.start());
    const helper = this.helpers?.find(({ ready, waiting }) => ready && waiting.length < QUEUE_LENGTH);
    if (!helper) return Promise.resolve(this.local.respond(chunk));
    helper.worker.postMessage(chunk);
    return new Promise((resolve, reject) => helper.waiting.push({ resolve, reject }));
  }

  close(): void {
    for (const { worker } of this.helpers ?? []) void worker.terminate();
  }

  private start(): Helper {
    const helper: Helper = {
      worker: new Worker(new URL("worker.js", import.meta.url), { workerData: this.request }),
      ready: false,
      waiting: [],
    };
    helper.worker.on("message", (message: Response | "ready") =>
      message === "ready" ? (helper.ready = true) : helper.waiting.shift()!.resolve(message),
    );
    helper.worker.on("error", (error) => {
      helper.ready = false;
      for (const { reject } of helper.waiting.splice(0)) reject(error);
    });
    return helper;
  }
}
