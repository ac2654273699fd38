// The routes under /api. This thread only checks a request and sends its answer; the pool's threads do the work.

import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import type { ClientErrorStatusCode } from "hono/utils/http-status";
import type { Language } from "../morphology/language.js";
import { FEATURES, featuresOf, TASKS } from "../service/features.js";
import { LIMITS, Refusal, type RefusalCode } from "../service/limits.js";
import { describeApi } from "./openapi.js";
import type { Turn, Turns } from "./pool.js";
import { fieldsOf, parseQuery, readBody, readQuestion } from "./request.js";

const STATUS: Record<RefusalCode, ClientErrorStatusCode> = {
  invalid_json: 400,
  invalid_request: 400,
  not_found: 404,
  method_not_allowed: 405,
  too_large: 413,
  unsupported: 422,
  bad_item: 422,
  too_much_work: 422,
};
/** The last turn may pass the limit by this much, so that a thread is stopped only if an item has run away. */
const GRACE_MILLISECONDS = 1000;

type Node = { Bindings: HttpBindings };

export interface ApiOptions {
  version: string;
  /** The origins whose pages may call the API, or "*". */
  origins?: string[];
  onError(error: Error): void;
}

/** Requests choose among `languages` by key, and can reach nothing else. */
export function createApi(
  languages: Map<string, Language>,
  pool: Turns,
  { version, origins = [], onError }: ApiOptions,
): Hono<Node> {
  const codes = [...languages.keys()];
  const api = new Hono<Node>();
  const allow = (path: string, methods: string): unknown =>
    api.all(path, (c) => {
      c.header("Allow", methods);
      throw new Refusal("method_not_allowed", `this route takes ${methods}`);
    });
  if (origins.length > 0) api.use(cors({ origin: origins.includes("*") ? "*" : origins }));

  const listing = [...languages].map(([code, language]) => {
    return { code, name: language.name, features: featuresOf(language), tags: language.tags };
  });
  api.get("/languages", (c) => c.json({ languages: listing }));
  allow("/languages", "GET");
  api.get("/openapi.json", (c) => c.json(describeApi(codes, version)));
  allow("/openapi.json", "GET");

  for (const feature of FEATURES) {
    const task = TASKS[feature];
    const fields = fieldsOf(task, codes);
    const respond = async (c: Context<Node>, body: unknown): Promise<Response> => {
      const question = readQuestion(body, task, fields);
      const { name, features } = listing[codes.indexOf(question.language)];
      if (!features.includes(feature)) throw new Refusal("unsupported", `${name} has no "${feature}" feature`);
      const json = await answer(pool, { feature, ...question }, () => c.env.outgoing.destroyed);
      return c.body(json, 200, { "Content-Type": "application/json" });
    };
    api.get(`/${feature}`, (c) => respond(c, parseQuery(c.req.queries(), fields)));
    api.post(`/${feature}`, async (c) => respond(c, await readBody(c.env.incoming)));
    allow(`/${feature}`, "GET, POST");
  }

  api.all("*", () => {
    throw new Refusal("not_found", `no such route; there are ${FEATURES.join(", ")}, languages and openapi.json`);
  });
  api.onError((error, c) => {
    if (error instanceof Refusal)
      return c.json({ error: { code: error.code, message: error.message } }, STATUS[error.code]);
    // A client that hangs up in the middle of its body is no fault of ours.
    if (!c.env.outgoing.destroyed) onError(error);
    return c.json({ error: { code: "internal", message: "the server failed; its log has the cause" } }, 500);
  });
  return api;
}

/** The answers as JSON. Past the limit of work they are those so far, with a count of the rest. */
async function answer(pool: Turns, turn: Turn, isAbandoned: () => boolean): Promise<string> {
  const answers: string[] = [];
  let { input } = turn;
  let left: number = LIMITS.workMilliseconds;
  do {
    const outcome = await pool.take({ ...turn, input }, left + GRACE_MILLISECONDS);
    if ("failure" in outcome) throw outcome.failure;
    if ("refusal" in outcome) throw new Refusal(outcome.refusal.code, outcome.refusal.message);
    if ("stopped" in outcome) {
      if (answers.length > 0) break;
      throw new Refusal("too_much_work", `the first item alone passed the limit of ${LIMITS.workMilliseconds} ms`);
    }
    answers.push(...outcome.answers);
    input = outcome.rest;
    left -= outcome.milliseconds;
  } while (input.length > 0 && left > 0 && !isAbandoned());
  return `{"items":[${answers.join()}]${input.length > 0 ? `,"unanswered":${input.length}` : ""}}`;
}
