import { LIMITS } from "../service/limits.js";
import { fieldsOf } from "./request.js";
import { OFFSET, type Route, ROUTES } from "./routes.js";
import { flag, list, record, type Schema, text } from "./schema.js";
import { FEATURES } from "../service/toolkit.js";

const json = (description: string, schema: object): object => ({
  description,
  content: { "application/json": { schema } },
});
const failure = (description: string): object => json(description, { $ref: "#/components/schemas/Error" });

const FAILURES = {
  400: failure("The request is not valid JSON, or a field is unknown, missing or of the wrong type."),
  413: failure(`The body is over ${LIMITS.bodyBytes} bytes, or the text or its items are over their limits.`),
  422: failure(
    `The language lacks this feature, an item is out of range, or the work passed ${LIMITS.workMilliseconds} ms.`,
  ),
};

const LANGUAGE: Schema = record({
  code: text("What requests call it."),
  name: text(),
  features: list({ ...text(), enum: [...FEATURES] }),
  tags: { type: "object", description: "Each tag's description, and its Universal Dependencies upos and features." },
});

function pathOf(name: string, route: Route, languages: string[]): object {
  const fields = fieldsOf(route, languages);
  const required = languages.length > 1 ? ["language"] : [];
  const answer = record(
    { input: text(), ...route.fields },
    { start: OFFSET, end: OFFSET, ...(route.truncates && { truncated: flag("There are more results.") }) },
  );
  const { summary } = route;
  const responses = { 200: json("An answer for each item, in order.", record({ items: list(answer) })), ...FAILURES };
  const oneOf = [{ required: ["text"] }, { required: ["items"] }];
  const body = { type: "object", properties: fields, required, oneOf, additionalProperties: false };
  const parameters = Object.entries(fields).map(([field, schema]) => ({
    name: field,
    in: "query",
    required: required.includes(field),
    schema,
  }));
  return {
    post: { operationId: name, summary, requestBody: { ...json("", body), required: true }, responses },
    get: { operationId: `${name}ByQuery`, summary, parameters, responses },
  };
}

export function describeApi(languages: string[], version: string): object {
  const listing = json("The languages of this server.", record({ languages: list(LANGUAGE) }));
  return {
    openapi: "3.1.0",
    info: { title: "mlfst", version, description: "Morphological analysis, generation, spelling, numbers and names." },
    paths: {
      "/api/languages": {
        get: { operationId: "languages", summary: "List the languages", responses: { 200: listing } },
      },
      ...Object.fromEntries(FEATURES.map((name) => [`/api/${name}`, pathOf(name, ROUTES[name], languages)])),
    },
    components: { schemas: { Error: record({ error: record({ code: text(), message: text() }) }) } },
  };
}
