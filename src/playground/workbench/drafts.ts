import grammars from "#embedded/grammars";
import { deflateSync, Inflate } from "fflate";
import { Digest } from "../../compiler/plan/digest.js";
import { fromBase64, toBase64 } from "../../library/pack.js";
import { decodeText } from "../../text/decode.js";

/** The most that the editor holds, in UTF-16 units. */
export const MAX_GRAMMAR_LENGTH = 200_000;
/** No UTF-16 unit takes more than three bytes. */
const MAX_GRAMMAR_BYTES = 3 * MAX_GRAMMAR_LENGTH;
const INFLATE_STEP = 1024;
const LINK_VERSION = "1.";

/** A grammar to start from. The user's edits to each are kept apart, so that opening one never loses another. */
export interface Original {
  key: string;
  title: string;
  text: string;
}

export const SAMPLES: Original[] = [
  ...Object.entries(grammars).flatMap(([path, text]) => {
    const key = /^grammars\/samples\/(.+)\.mlfst$/.exec(path)?.[1];
    return key ? { key, title: /^% ([^:.\n]+)/.exec(text)?.[1] ?? key, text } : [];
  }),
  { key: "blank", title: "Blank page", text: "" },
];

export function toLink(text: string): string {
  const packed = toBase64(deflateSync(new TextEncoder().encode(text), { level: 9 }));
  return LINK_VERSION + packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the link is damaged, or holds more than the editor does. */
export function fromLink(link: string): Original | undefined {
  if (!link.startsWith(LINK_VERSION)) return undefined;
  try {
    const packed = fromBase64(link.slice(LINK_VERSION.length).replaceAll("-", "+").replaceAll("_", "/"));
    const text = decodeText(inflateWithinLimit(packed), { file: "link" });
    const key = `shared-${new Digest().text(text).hex()}`;
    return text.length > MAX_GRAMMAR_LENGTH ? undefined : { key, title: "Shared grammar", text };
  } catch {
    return undefined;
  }
}

/** A little at a time, since a short link can stand for gigabytes. Throws once the limit is passed. */
function inflateWithinLimit(packed: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(MAX_GRAMMAR_BYTES);
  let length = 0;
  const inflate = new Inflate((chunk) => {
    bytes.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < packed.length; at += INFLATE_STEP)
    inflate.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
  return bytes.subarray(0, length);
}

// A browser may refuse its storage, and then edits last only as long as the page.
const drafts = new Map<string, string>();
const storageKey = ({ key }: Original): string => `mlfst-draft-${key}`;

export function loadDraft(original: Original): string {
  try {
    return drafts.get(original.key) ?? localStorage.getItem(storageKey(original)) ?? original.text;
  } catch {
    return original.text;
  }
}

/** False if the draft will not outlast the page. */
export function saveDraft(original: Original, text: string): boolean {
  drafts.set(original.key, text);
  try {
    if (text === original.text) localStorage.removeItem(storageKey(original));
    else localStorage.setItem(storageKey(original), text);
    return true;
  } catch {
    return false;
  }
}
