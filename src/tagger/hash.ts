// Stored models hold these hashes: a change here needs a new format version.

/** Combines two hashes; the order matters. */
export function mix(a: number, b: number): number {
  const h = Math.imul(Math.imul(a, 0x2c1b3c6d) + b + 0x297a2d39, 0x9e3779b1);
  return h ^ (h >>> 15);
}

export function mix3(a: number, b: number, c: number): number {
  return mix(mix(a, b), c);
}

/** The hash of `text.slice(start, end)`, with both ends clamped to the text. */
export function hashText(text: string, start: number = 0, end: number = text.length): number {
  let h = 1;
  for (let i = Math.max(0, start), stop = Math.min(end, text.length); i < stop; i++) h = mix(h, text.charCodeAt(i));
  return h;
}

/** 0, 1, 2–3, 4–7, 8 and more. */
export function countBucket(count: number): number {
  return Math.min(4, 32 - Math.clz32(count));
}
