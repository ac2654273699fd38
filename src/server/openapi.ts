// The OpenAPI document, written from the tasks' own descriptions so that it cannot drift from them.

import { FEATURES, TASKS } from "../service/features.js";
import { LIMITS } from "../service/limits.js";
import { flag, list, record, type Schema, text } from "../service/schema.js";
import { OFFSET, type Task } from "../service/task.js";
import { fieldsOf } from "./request.js";

const json = (description: string, schema: object): object => ({
  description,
  content: { "application/json": { schema } },
});
const failure = (description: string): object => json(description, { $ref: "#/components/schemas/Error" });

const FAILURES = {
  400: failure("The request is not valid JSON, or a field is unknown, missing or of the wrong type."),
  413: failure(`The body is over ${LIMITS.bodyBytes} bytes, or the text or its items are over their limits.`),
  422: failure(
    `The language lacks this feature, an item is out of range, or the first item took over ${LIMITS.workMilliseconds} ms.`,
  ),
};

const UNANSWERED: Schema = {
  type: "integer",
  description: `How many items were left when the work passed ${LIMITS.workMilliseconds} ms. Send those again.`,
};

const LANGUAGE: Schema = record({
  code: text("What requests call it."),
  name: text(),
  features: list({ ...text(), enum: [...FEATURES] }),
  tags: { type: "object", description: "Each tag's description, and its Universal Dependencies upos and features." },
});

function pathOf(name: string, task: Task, languages: string[]): object {
  const fields = fieldsOf(task, languages);
  const required = languages.length > 1 ? ["language"] : [];
  const answer = record(
    { input: text(), ...task.fields },
    { start: OFFSET, end: OFFSET, ...(task.truncates && { truncated: flag("There are more results.") }) },
  );
  const { summary } = task;
  const responses = {
    200: json("An answer for each item, in order.", record({ items: list(answer) }, { unanswered: UNANSWERED })),
    ...FAILURES,
  };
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
      ...Object.fromEntries(FEATURES.map((name) => [`/api/${name}`, pathOf(name, TASKS[name], languages)])),
    },
    components: { schemas: { Error: record({ error: record({ code: text(), message: text() }) }) } },
  };
}
