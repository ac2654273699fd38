// A thread of the pool: chunks in, responses out.

import { parentPort, workerData } from "node:worker_threads";
import type { Chunk } from "../io/input.js";
import { ChunkLookup } from "./chunk-lookup.js";
import { loadExtras, type Request } from "./request.js";

const lookup = new ChunkLookup(workerData as Request, await loadExtras(workerData as Request));

parentPort!.on("message", (chunk: Chunk) => {
  const response = lookup.respond(chunk);
  parentPort!.postMessage(response, [response.output.buffer as ArrayBuffer]);
});
parentPort!.postMessage("ready");
