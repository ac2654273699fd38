import { parentPort } from "node:worker_threads";
import { unlessFaulty } from "./files.js";
import { jobs, type Jobs } from "./jobs.js";

parentPort!.on("message", ({ name, args }: { name: keyof Jobs; args: unknown[] }) => {
  parentPort!.postMessage(unlessFaulty(() => (jobs[name] as (...args: unknown[]) => unknown)(...args)));
});
