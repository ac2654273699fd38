import { spawn } from "node:child_process";
import { once } from "node:events";
import { ENV, MAIN } from "./cli.js";

/** Runs `mlfst serve` on a free port of the loopback interface. */
export async function startServer(args: string[] = []) {
  const child = spawn(process.execPath, [MAIN, "serve", "--port", "0", ...args], { env: ENV });
  const exited = once(child, "exit");
  let log = "";
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (data) => {
      const address = /http:\S+\/(?=\n)/.exec((log += data))?.[0];
      if (address) resolve(address);
    });
    void exited.then(() => reject(new Error(log)));
  });
  return {
    url,
    log: () => log,
    async stop() {
      child.kill();
      return (await exited)[0];
    },
  };
}
