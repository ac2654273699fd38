import type { ClientErrorStatusCode } from "hono/utils/http-status";

/** What one request may ask. Lengths are in UTF-16 units. */
export const LIMITS = {
  bodyBytes: 262_144,
  textLength: 20_000,
  items: 2000,
  itemLength: 300,
  results: 100,
  workMilliseconds: 5000,
} as const;

/** A request that the server will not answer. `code` is for programs, and the message for people. */
export class Refusal extends Error {
  constructor(
    readonly status: ClientErrorStatusCode,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function tooLarge(what: string, limit: number, unit: string): Refusal {
  return new Refusal(413, "too_large", `${what} is over the limit of ${limit.toLocaleString("en")} ${unit}`);
}
