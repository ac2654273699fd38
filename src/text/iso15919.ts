/**
 * Reads Brahmic text as sounds, named as in ISO 15919. The nine Unicode blocks from Devanagari to Malayalam share one
 * layout, so a character's place in its block says what it is, and the same word in two scripts has the same sounds.
 */

/** A stretch of text read as one unit. An inherent vowel is written with nothing, so its stretch is empty. */
export interface Unit {
  name: string;
  start: number;
  end: number;
}

export type LetterKind = "consonant" | "vowel" | "sign" | "coda" | "virama" | "nukta";

export interface Letter {
  kind: LetterKind;
  sound: string;
}

const FIRST_CODE = 0x900;
const BLOCK_SIZE = 0x80;
const BLOCKS = 9;
const [BENGALI, GURMUKHI, ORIYA, KANNADA, MALAYALAM] = [0x980, 0xa00, 0xb00, 0xc80, 0xd00];
export const INHERENT_VOWEL = "a";

type Run = [first: number, kind: LetterKind, sounds: string];

const SHARED_LAYOUT: Run[] = [
  [0x01, "coda", "m̐ ṁ ḥ"],
  [0x05, "vowel", "a ā i ī u ū r̥ l̥ ê e ē ai ô o ō au"],
  [0x15, "consonant", "k kh g gh ṅ c ch j jh ñ ṭ ṭh ḍ ḍh ṇ t th d dh n ṉ p ph b bh m y r ṟ l ḷ ḻ v ś ṣ s h"],
  [0x3c, "nukta", "-"],
  [0x3e, "sign", "ā i ī u ū r̥ r̥̄ ê e ē ai ô o ō au"],
  [0x4d, "virama", "-"],
  [0x60, "vowel", "r̥̄ l̥̄"],
  [0x62, "sign", "l̥ l̥̄"],
];

/** Letters that only one script has, by code point. A coda is a consonant that carries no vowel, such as a chillu. */
const PARTICULAR: Run[] = [
  [0x958, "consonant", "q k͟h ġ z ṛ ṛh f ẏ"],
  [BENGALI + 0x4e, "coda", "t"],
  [BENGALI + 0x5c, "consonant", "ṛ ṛh"],
  [BENGALI + 0x5f, "consonant", "ẏ"],
  [BENGALI + 0x70, "consonant", "r v"],
  [GURMUKHI + 0x59, "consonant", "k͟h ġ z ṛ"],
  [GURMUKHI + 0x5e, "consonant", "f"],
  [GURMUKHI + 0x70, "coda", "ṁ"],
  [ORIYA + 0x5c, "consonant", "ṛ ṛh"],
  [ORIYA + 0x5f, "consonant", "ẏ"],
  [KANNADA + 0x5e, "consonant", "ḻ"],
  [MALAYALAM + 0x02, "coda", "m"],
  [MALAYALAM + 0x4e, "coda", "r"],
  [MALAYALAM + 0x54, "coda", "m y ḻ"],
  [MALAYALAM + 0x57, "sign", "au"],
  [MALAYALAM + 0x7a, "coda", "ṇ n r l ḷ k"],
];

const WITH_NUKTA: Record<string, string> = { k: "q", kh: "k͟h", g: "ġ", j: "z", ḍ: "ṛ", ḍh: "ṛh", ph: "f", y: "ẏ" };

const LETTERS: (Letter | undefined)[] = Array.from({ length: BLOCKS * BLOCK_SIZE });
function define(base: number, [first, kind, sounds]: Run): void {
  sounds.split(" ").forEach((sound, i) => {
    const code = base + first + i;
    if (/[\p{L}\p{M}]/u.test(String.fromCharCode(code))) LETTERS[code - FIRST_CODE] = { kind, sound };
  });
}
for (let block = 0; block < BLOCKS; block++) {
  for (const run of SHARED_LAYOUT) define(FIRST_CODE + block * BLOCK_SIZE, run);
}
for (const run of PARTICULAR) define(0, run);

export function letterAt(text: string, at: number): Letter | undefined {
  const index = text.charCodeAt(at) - FIRST_CODE;
  return index >= 0 && index < LETTERS.length ? LETTERS[index] : undefined;
}

export function isJoiner(text: string, at: number): boolean {
  return text[at] === "\u200c" || text[at] === "\u200d";
}

/** The first code point of the Brahmic block that holds the character at `at`. */
export function scriptAt(text: string, at: number): number | undefined {
  return letterAt(text, at) && text.charCodeAt(at) & -BLOCK_SIZE;
}

/** The letters of the block that begins at `script`, by character. */
export function lettersOf(script: number): Map<string, Letter> {
  const characters = Array.from({ length: BLOCK_SIZE }, (_, i) => String.fromCharCode(script + i));
  return new Map(characters.filter((c) => letterAt(c, 0)).map((c) => [c, letterAt(c, 0)!]));
}

const CLUSTER = /[^][\p{M}\u200c\u200d]*/uy;

/** One character with its combining marks, in lower case. */
export function letterUnit(text: string, start: number): Unit {
  CLUSTER.lastIndex = start;
  const cluster = CLUSTER.exec(text)![0];
  const plain = cluster.length === 1 ? cluster : cluster.replace(/(?<=.)[\u200c\u200d]/gu, "");
  return { name: plain.toLowerCase().normalize("NFC"), start, end: start + cluster.length };
}

/**
 * The sounds of `text`, whose stretches add up to it. A doubled consonant is one long sound; a virama, a nukta or a
 * joiner belongs to the sound before it; characters of other scripts stand for themselves.
 */
export function soundUnits(text: string): Unit[] {
  const units: Unit[] = [];
  const kindAt = (at: number): LetterKind | undefined => letterAt(text, at)?.kind;
  const isSilent = (at: number): boolean => isJoiner(text, at) || kindAt(at) === "virama" || kindAt(at) === "nukta";
  for (let at = 0; at < text.length; at = units.at(-1)!.end) {
    const letter = letterAt(text, at);
    if (!letter || isSilent(at)) {
      units.push(letterUnit(text, at));
      continue;
    }
    let [name, end] = [letter.sound, at + 1];
    if (letter.kind === "consonant") {
      if (kindAt(end) === "virama" && text[end + 1] === text[at]) [name, end] = [name + name, end + 2];
      if (kindAt(end) === "nukta") name = WITH_NUKTA[name] ?? name;
    } else if (letter.kind !== "coda") {
      // A vowel may be typed in two parts.
      while (/\p{M}/u.test(text[end] ?? "") && kindAt(end) !== "coda" && !isSilent(end)) end++;
      if (end > at + 1) name = letterAt(text.slice(at, end).normalize("NFC"), 0)!.sound;
    }
    let hasVirama = false;
    for (; isSilent(end); end++) hasVirama ||= kindAt(end) === "virama";
    units.push({ name, start: at, end });
    if (letter.kind === "consonant" && !hasVirama && kindAt(end) !== "sign") {
      units.push({ name: INHERENT_VOWEL, start: end, end });
    }
  }
  return units;
}

/** `text` in Latin letters: മരങ്ങൾ is maraṅṅaḷ. */
export function romanize(text: string): string {
  return soundUnits(text)
    .map((unit) => unit.name)
    .join("");
}
