import { parentPort, workerData } from "node:worker_threads";
import type { Chunk } from "../io/input.js";
import { guesserFor, type Request, ChunkLookup } from "./chunk-lookup.js";

const lookup = new ChunkLookup(workerData as Request, await guesserFor(workerData as Request));

parentPort!.on("message", (chunk: Chunk) => {
  const response = lookup.respond(chunk);
  parentPort!.postMessage(response, [response.output.buffer as ArrayBuffer]);
});
parentPort!.postMessage("ready");
