// One thread of the pool. It keeps nothing of a request between turns, so any thread can take the next one.

import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../errors.js";
import { loadLanguage } from "../node/languages.js";
import { answerForATurn } from "../service/answering.js";
import { TASKS } from "../service/features.js";
import { Refusal } from "../service/limits.js";
import type { Outcome, Turn } from "./pool.js";

/** How long a request works before it goes to the back of the queue. */
const TURN_MILLISECONDS = 20;

const folders = workerData as Map<string, string>;
const languages = new Map([...folders].map(([code, folder]) => [code, loadLanguage(folder)]));
// The first request should not wait for the files to be read.
for (const language of languages.values()) language.analyze(language.name);

function take({ feature, language, input, options }: Turn): Outcome {
  const end = performance.now() + TURN_MILLISECONDS;
  try {
    const isOver = (): boolean => performance.now() > end;
    const { answers, rest } = answerForATurn(TASKS[feature], languages.get(language)!, input, options, isOver);
    return { answers: answers.map((answer) => JSON.stringify(answer)), rest };
  } catch (error) {
    if (error instanceof InputError) return { refusal: { code: "bad_item", message: error.reason } };
    if (error instanceof Refusal) return { refusal: { code: error.code, message: error.message } };
    return { failure: error as Error };
  }
}

parentPort!.on("message", (turn: Turn) => parentPort!.postMessage(take(turn)));
parentPort!.postMessage("ready");
