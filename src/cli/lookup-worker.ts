import { parentPort, workerData } from "node:worker_threads";
import type { Chunk } from "./input.js";
import { guesserFor, type Request, Responder } from "./responder.js";

const responder = new Responder(workerData as Request, await guesserFor(workerData as Request));

parentPort!.on("message", (chunk: Chunk) => {
  const response = responder.respond(chunk);
  parentPort!.postMessage(response, [response.output.buffer as ArrayBuffer]);
});
parentPort!.postMessage("ready");
