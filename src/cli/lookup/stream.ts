// Keeps the answers in the order of the input, and only a few chunks in memory.

import { readChunks } from "../io/input.js";
import { openLanguage } from "../io/items.js";
import { usualThreads } from "../options.js";
import { LookupPool } from "./pool.js";
import { highlight, print, tell } from "../io/terminal.js";
import { ChunkLookup, type Response } from "./chunk-lookup.js";
import { headerOf } from "./line-formats.js";
import { loadExtras, type Request } from "./request.js";

const MAX_WARNINGS = 20;

/** Answers every line of the files, in order. */
export async function lookUpFiles(
  files: string[],
  request: Request,
  encoding?: string,
  threads?: number,
): Promise<void> {
  const language = request.language === undefined ? undefined : openLanguage(request.language);
  // Reading the model is what refuses a language that has none.
  if (request.context) language!.resource((await import("../../morphology/context/model.js")).CONTEXT_RESOURCE);
  const lookup = new ChunkLookup(request, await loadExtras(request), language);
  const pool = new LookupPool(request, lookup, threads ?? usualThreads());

  let warnings = 0;
  const send = async (response: Response): Promise<void> => {
    for (const warning of response.warnings) if (++warnings <= MAX_WARNINGS) tell(highlight(warning));
    await print(response.output);
  };
  const deliver = async (response: Response): Promise<void> => {
    await send(response);
    for (const part of response.rest ? lookup.respondInParts(response.rest) : []) await send(part);
  };
  await print(headerOf(request));
  // Each delivery waits for the one before and not for more input, so an interactive pipe is answered at once.
  const deliveries: Promise<void>[] = [];
  try {
    for await (const chunk of readChunks(files, encoding)) {
      deliveries.push(Promise.all([pool.respond(chunk), deliveries.at(-1)]).then(([response]) => deliver(response)));
      if (deliveries.length > pool.capacity) await deliveries.shift();
    }
  } finally {
    await deliveries.at(-1);
    pool.close();
  }
  if (warnings > MAX_WARNINGS) tell(highlight(`warning: ${warnings - MAX_WARNINGS} more items had results left out`));
}
