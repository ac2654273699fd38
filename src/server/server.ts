// `mlfst serve`: the playground's files, and the HTTP API. A request goes from api.ts, which checks it, through the
// queue of pool.ts to a thread that runs one of the tasks of service/.

import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { InputError } from "../errors.js";
import { checksum } from "../node/checksum.js";
import { type ApiOptions, createApi } from "./api.js";
import { Pool } from "./pool.js";
import { createSite, type Offer } from "./site.js";

/** How long a client may take to send its request. */
const REQUEST_MILLISECONDS = 30_000;
/** Node.js looks for late requests only this often, and by default every 30 s. */
const CHECKING_MILLISECONDS = 500;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: "the port is in use; choose another with --port",
  EACCES: "permission denied; choose a port above 1023 with --port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "no such host",
};

export interface ServerOptions extends ApiOptions {
  host: string;
  port: number;
  /** For heavy requests; one more is kept for light ones. */
  threads: number;
}

/** Serves the playground and the API. */
export async function startServer(
  offer: Offer,
  { host, port, threads, ...options }: ServerOptions,
): Promise<{ url: string; close(): void }> {
  const site = createSite(offer);
  const languages = new Map([...offer].map(([code, { language }]) => [code, language]));
  const pool = new Pool(new Map([...offer].map(([code, { folder }]) => [code, folder])), threads);
  const tags = new Map<string, string>();
  const app = new Hono().route("/api", createApi(languages, pool, options)).get("*", (c) => {
    const name = c.req.path.slice(1) || "index.html";
    const bytes = site.get(name)?.() as Uint8Array<ArrayBuffer> | undefined;
    if (!bytes) return c.notFound();
    if (!tags.has(name)) tags.set(name, `"${checksum(bytes)}"`);
    const headers = { ETag: tags.get(name)!, "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff" };
    if (c.req.header("If-None-Match") === headers.ETag) return c.body(null, 304, headers);
    return c.body(bytes, 200, { ...headers, "Content-Type": getMimeType(name) ?? "application/octet-stream" });
  });

  const serverOptions = {
    requestTimeout: REQUEST_MILLISECONDS,
    headersTimeout: REQUEST_MILLISECONDS,
    connectionsCheckingInterval: CHECKING_MILLISECONDS,
  };
  const server = createAdaptorServer({ fetch: app.fetch, serverOptions }) as Server;
  const close = (): void => void server.close(() => pool.close());
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot listen on ${host}:${port}: ${LISTEN_FAULTS[code] ?? message}`);
  }
  try {
    await pool.start();
  } catch (error) {
    close();
    // A thread's error arrives without its class.
    throw (error as Error).name === "InputError" ? new InputError((error as Error).message) : error;
  }
  const url = `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`;
  return { url, close };
}
