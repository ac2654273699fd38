import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { InputError } from "../errors.js";
import { checksum } from "../node/checksum.js";
import { type ApiOptions, createApi } from "./api.js";
import { createSite, type Offer } from "./site.js";

/** How long a client may take to send its request. */
const REQUEST_MILLISECONDS = 30_000;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: "the port is in use; choose another with --port",
  EACCES: "permission denied; choose a port above 1023 with --port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "no such host",
};

export interface ServerOptions extends ApiOptions {
  host: string;
  port: number;
}

/** Serves the playground and the API. */
export async function startServer(
  offer: Offer,
  { host, port, ...options }: ServerOptions,
): Promise<{ url: string; close(): void }> {
  const site = createSite(offer);
  const languages = new Map([...offer].map(([code, { language }]) => [code, language]));
  const tags = new Map<string, string>();
  const app = new Hono().route("/api", createApi(languages, options)).get("*", (c) => {
    const name = c.req.path.slice(1) || "index.html";
    const bytes = site.get(name)?.() as Uint8Array<ArrayBuffer> | undefined;
    if (!bytes) return c.notFound();
    if (!tags.has(name)) tags.set(name, `"${checksum(bytes)}"`);
    const headers = { ETag: tags.get(name)!, "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff" };
    if (c.req.header("If-None-Match") === headers.ETag) return c.body(null, 304, headers);
    return c.body(bytes, 200, { ...headers, "Content-Type": getMimeType(name) ?? "application/octet-stream" });
  });

  const serverOptions = { requestTimeout: REQUEST_MILLISECONDS, headersTimeout: REQUEST_MILLISECONDS };
  const server = createAdaptorServer({ fetch: app.fetch, serverOptions }) as Server;
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot listen on ${host}:${port}: ${LISTEN_FAULTS[code] ?? message}`);
  }
  const url = `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`;
  return { url, close: () => void server.close() };
}
