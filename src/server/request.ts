// Reads a request, and checks it against the fields that its task declares.

import type { Readable } from "node:stream";
import { didYouMean } from "../dsl/diagnostics.js";
import { itemLimit } from "../service/answering.js";
import { LIMITS, quoted, Refusal, tooLarge } from "../service/limits.js";
import { list, type Schema, text } from "../service/schema.js";
import type { Task } from "../service/task.js";
import type { Turn } from "./pool.js";

const CUTTINGS: Record<Task["cutting"], string> = {
  tokens: "Running text; each word or number is an item.",
  spaces: "Items with white space between them.",
  lines: "An item on each line.",
  passages: "Running text, as one item.",
};

const decoder = new TextDecoder("utf-8", { fatal: true });
const invalid = (message: string): Refusal => new Refusal("invalid_request", message);

export function fieldsOf(task: Task, languages: string[]): Record<string, Schema> {
  return {
    language: { ...text(languages.length === 1 ? "May be left out." : undefined), enum: languages },
    text: { ...text(`${CUTTINGS[task.cutting]} Give this or items.`), maxLength: LIMITS.textLength },
    items: { ...list({ ...text(), maxLength: itemLimit(task) }, "Each is taken as it is."), maxItems: LIMITS.items },
    ...task.options,
  };
}

/** A body that is too long is still read to its end, and dropped: a client that is cut off never sees the answer. */
export async function readBody(stream: Readable): Promise<unknown> {
  const chunks: Buffer[] = [];
  let length = 0;
  await new Promise((resolve, reject) => {
    stream.on("data", (chunk: Buffer) => (length += chunk.length) <= LIMITS.bodyBytes && chunks.push(chunk));
    stream.on("end", resolve).on("error", reject);
  });
  if (length > LIMITS.bodyBytes) throw tooLarge("the body", LIMITS.bodyBytes, "bytes");
  let body: string;
  try {
    body = decoder.decode(Buffer.concat(chunks));
  } catch {
    throw new Refusal("invalid_json", "the body is not valid UTF-8");
  }
  try {
    return JSON.parse(body);
  } catch (error) {
    throw new Refusal("invalid_json", `the body is not valid JSON: ${(error as Error).message}`);
  }
}

/** The body that a query string stands for. A value that does not fit its field is left for the check to refuse. */
export function parseQuery(query: Record<string, string[]>, fields: Record<string, Schema>): unknown {
  const convert = (values: string[], type?: Schema["type"]): unknown => {
    if (type === "array" || values.length > 1) return values;
    return type !== "string" && /^(?:true|false|0|[1-9]\d*)$/.test(values[0]) ? JSON.parse(values[0]) : values[0];
  };
  return Object.fromEntries(Object.entries(query).map(([name, values]) => [name, convert(values, fields[name]?.type)]));
}

export function readQuestion(body: unknown, task: Task, fields: Record<string, Schema>): Omit<Turn, "feature"> {
  if (typeof body !== "object" || body === null || Array.isArray(body)) throw invalid("the body must be a JSON object");
  const languages = fields.language.enum!;
  const given: Record<string, unknown> = languages.length === 1 ? { language: languages[0] } : {};
  for (const [name, schema] of Object.entries(task.options as Record<string, Schema>)) given[name] = schema.default;
  for (const [name, value] of Object.entries(body)) {
    if (!Object.hasOwn(fields, name)) {
      const hint = didYouMean(name.slice(0, 40), Object.keys(fields));
      throw invalid(`unknown field ${quoted(name)}; ${hint ?? `the fields are ${Object.keys(fields).join(", ")}`}`);
    }
    check(`"${name}"`, value, fields[name]);
    given[name] = value;
  }

  const {
    language,
    text: passage,
    items,
    ...options
  } = given as { language?: string; text?: string; items?: string[] };
  if (language === undefined) throw invalid(`"language" is needed: one of ${languages.join(", ")}`);
  if ((passage === undefined) === (items === undefined)) throw invalid('give either "text" or "items"');
  return { language, input: passage ?? items!.map((input) => ({ input })), options };
}

function check(name: string, value: unknown, schema: Schema): void {
  const { type, minimum = 0, maximum = Infinity, maxLength = Infinity, maxItems = Infinity } = schema;
  if (schema.enum && !schema.enum.includes(value as string))
    throw invalid(`${name} must be one of ${schema.enum.join(", ")}`);
  if (type === "boolean" && typeof value !== "boolean") throw invalid(`${name} must be true or false`);
  if (type === "integer" && !(Number.isInteger(value) && Number(value) >= minimum && Number(value) <= maximum))
    throw invalid(`${name} must be a whole number from ${minimum} to ${maximum}`);
  if (type === "string") {
    if (typeof value !== "string") throw invalid(`${name} must be a string`);
    if (value.length > maxLength) throw tooLarge(name, maxLength, "characters");
  }
  if (type === "array") {
    if (!Array.isArray(value)) throw invalid(`${name} must be a list`);
    if (value.length > maxItems) throw tooLarge(name, maxItems, "items");
    value.forEach((item, i) => check(`${name}[${i}]`, item, schema.items!));
  }
}
