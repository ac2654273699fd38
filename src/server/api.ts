import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import { InputError } from "../errors.js";
import type { Language } from "../morphology/language.js";
import { LIMITS, Refusal } from "../service/limits.js";
import { describeApi } from "./openapi.js";
import { fieldsOf, parseQuery, type Question, readBody, readQuestion } from "./request.js";
import { type Route, ROUTES } from "./routes.js";
import { FEATURES, Toolkit } from "../service/toolkit.js";

/** How long a request works before it lets the others have a turn. */
const TURN_MILLISECONDS = 5;

type Node = { Bindings: HttpBindings };

export interface ApiOptions {
  version: string;
  /** The origins whose pages may call the API, or "*". */
  origins?: string[];
  onError(error: Error): void;
}

/** The routes under /api. Requests choose among `languages` by key, and can reach nothing else. */
export function createApi(
  languages: Map<string, Language>,
  { version, origins = [], onError }: ApiOptions,
): Hono<Node> {
  const codes = [...languages.keys()];
  const toolkits = new Map([...languages].map(([code, language]) => [code, new Toolkit(language)]));
  const api = new Hono<Node>();
  const allow = (path: string, methods: string): unknown =>
    api.all(path, (c) => {
      c.header("Allow", methods);
      throw new Refusal(405, "method_not_allowed", `this route takes ${methods}`);
    });
  if (origins.length > 0) api.use(cors({ origin: origins.includes("*") ? "*" : origins }));

  const listing = [...toolkits].map(([code, { language, features }]) => {
    return { code, name: language.name, features, tags: language.tags };
  });
  api.get("/languages", (c) => c.json({ languages: listing }));
  allow("/languages", "GET");
  api.get("/openapi.json", (c) => c.json(describeApi(codes, version)));
  allow("/openapi.json", "GET");

  for (const feature of FEATURES) {
    const route = ROUTES[feature];
    const fields = fieldsOf(route, codes);
    const respond = async (c: Context<Node>, body: unknown): Promise<Response> => {
      const question = readQuestion(body, route, fields, languages);
      const { name, features } = listing[codes.indexOf(question.language)];
      if (!features.includes(feature)) throw new Refusal(422, "unsupported", `${name} has no "${feature}" feature`);
      if (feature === "analyze" && question.options.guess && !toolkits.get(question.language)!.canGuess)
        throw new Refusal(422, "unsupported", `${name} cannot guess`);
      const isAbandoned = (): boolean => c.env.outgoing.destroyed;
      return c.json({ items: await answer(route, toolkits.get(question.language)!, question, isAbandoned) });
    };
    api.get(`/${feature}`, (c) => respond(c, parseQuery(c.req.queries(), fields)));
    api.post(`/${feature}`, async (c) => respond(c, await readBody(c.env.incoming)));
    allow(`/${feature}`, "GET, POST");
  }

  api.all("*", () => {
    throw new Refusal(404, "not_found", `no such route; there are ${FEATURES.join(", ")}, languages and openapi.json`);
  });
  api.onError((error, c) => {
    const refusal = error instanceof InputError ? new Refusal(422, "bad_item", error.reason) : error;
    if (refusal instanceof Refusal)
      return c.json({ error: { code: refusal.code, message: refusal.message } }, refusal.status);
    // A client that hangs up in the middle of its body is no fault of ours.
    if (!c.env.outgoing.destroyed) onError(error);
    return c.json({ error: { code: "internal", message: "the server failed; its log has the cause" } }, 500);
  });
  return api;
}

async function answer(
  route: Route,
  tools: Toolkit,
  { items, options }: Question,
  isAbandoned: () => boolean,
): Promise<object[]> {
  const answers: object[] = [];
  let worked = 0;
  let turnStart = performance.now();
  for (const item of items) {
    const turn = performance.now() - turnStart;
    if (turn > TURN_MILLISECONDS) {
      if ((worked += turn) > LIMITS.workMilliseconds) {
        const message = `the work passed the limit of ${LIMITS.workMilliseconds} ms after ${answers.length} of ${items.length} items; send fewer at a time`;
        throw new Refusal(422, "too_much_work", message);
      }
      await new Promise(setImmediate);
      if (isAbandoned()) break;
      turnStart = performance.now();
    }
    answers.push({ ...item, ...route.answer(tools, item.input, options) });
  }
  return answers;
}
