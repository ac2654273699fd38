import grammars from "#embedded/grammars";
import { deflateSync, Inflate } from "fflate";
import { Digest } from "../../compiler/plan/digest.js";
import { fromBase64, toBase64 } from "../../library/pack.js";
import { decodeText } from "../../text/decode.js";
import { ENDINGS } from "./file.js";

/** The most that the editor holds, in UTF-16 units. */
export const MAX_GRAMMAR_LENGTH = 200_000;
/** No UTF-16 unit takes more than three bytes. */
const MAX_GRAMMAR_BYTES = 3 * MAX_GRAMMAR_LENGTH;
const INFLATE_STEP = 1024;
/** Version 1 is `1.` and a packed .mlfst text. Version 2 has the ending of another language after its number. */
const LINK = /^(?:1|2\.([a-z]+))\.([^.]*)$/;

/** A grammar to start from. The user's edits to each are kept apart, so that opening one never loses another. */
export interface Original {
  key: string;
  title: string;
  text: string;
  ending: string;
}

export const SAMPLES: Original[] = [
  ...Object.entries(grammars)
    .flatMap(([path, text]) => {
      const [, key, ending] = /^grammars\/samples\/(.+)\.(\w+)$/.exec(path) ?? [];
      if (!ENDINGS.includes(ending)) return [];
      const title = /^[%!#] ([^:.\n]+)/.exec(text)?.[1] ?? key;
      return { key, title: ending === "mlfst" ? title : `${title} (${ending})`, text, ending };
    })
    .sort((a, b) => ENDINGS.indexOf(a.ending) - ENDINGS.indexOf(b.ending)),
  { key: "blank", title: "Blank page", text: "", ending: "mlfst" },
];

export function toLink(text: string, ending: string = "mlfst"): string {
  const packed = toBase64(deflateSync(new TextEncoder().encode(text), { level: 9 }));
  return (
    (ending === "mlfst" ? "1." : `2.${ending}.`) + packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")
  );
}

/** Undefined if the link is damaged, or holds more than the editor does. */
export function fromLink(link: string): Original | undefined {
  const [, ending = "mlfst", body] = LINK.exec(link) ?? [];
  if (body === undefined || !ENDINGS.includes(ending)) return undefined;
  try {
    const packed = fromBase64(body.replaceAll("-", "+").replaceAll("_", "/"));
    const text = decodeText(inflateWithinLimit(packed), { file: "link" });
    const key = `shared-${new Digest().text(text).hex()}${ending === "mlfst" ? "" : `.${ending}`}`;
    return text.length > MAX_GRAMMAR_LENGTH ? undefined : { key, title: "Shared grammar", text, ending };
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
