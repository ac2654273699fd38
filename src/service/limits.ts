import { shortened } from "../errors.js";

/** What one request may ask. Lengths are in UTF-16 units. */
export const LIMITS = {
  bodyBytes: 262_144,
  textLength: 20_000,
  items: 2000,
  itemLength: 300,
  results: 100,
  workMilliseconds: 20_000,
} as const;

export type RefusalCode =
  | "invalid_json"
  | "invalid_request"
  | "not_found"
  | "method_not_allowed"
  | "too_large"
  | "unsupported"
  | "bad_item"
  | "too_much_work";

/** A request that will not be answered. `code` is for programs, and the message for people. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}

export function tooLarge(what: string, limit: number, unit: string): Refusal {
  return new Refusal("too_large", `${what} is over the limit of ${limit.toLocaleString("en")} ${unit}`);
}

/** A user's text in a message, cut short. */
export const quoted = (text: string): string => JSON.stringify(shortened(text));
