// The words of a treebank, with their tags, lemmas and counts.

import { commonPrefixLength, type Edit, prefixEdit, recurringEdits, splitsCharacter } from "./edits.js";
import { hashText, mix } from "./hash.js";
import type { Tag } from "./tags.js";

/** How often a treebank gives a form one lemma and tag. The form is in NFC; the lemma is "" if it gives none. */
export interface Entry {
  form: string;
  lemma: string;
  tag: Tag;
  count: number;
}

const MAX_PREFIX_EDITS = 40;
const MAX_ENDING = 24;
const NONE: readonly never[] = [];

/** What a treebank says about words out of context. Every list has its most frequent entry first. */
export class Lexicon {
  readonly prefixEdits: Edit[];
  private readonly byForm = new Map<string, Entry[]>();
  private readonly byLemma = new Map<string, Entry[]>();
  /** What lemmas put in place of an ending, by `junction`. */
  private readonly additions = new Map<number, string[]>();

  /** `entries` must be sorted by falling count. */
  constructor(readonly entries: readonly Entry[]) {
    const prefixEdits: Edit[] = [];
    for (const entry of entries) {
      const { lemma } = entry;
      let { form } = entry;
      append(this.byForm, form, entry);
      if (lemma === "") continue;
      append(this.byLemma, lemma, entry);
      if (form === lemma) continue;
      if (form[0] !== lemma[0]) form = form.toLowerCase();
      const edit = prefixEdit(form, lemma);
      if (edit) {
        prefixEdits.push(edit);
        form = edit[1] + form.slice(edit[0].length);
      }
      const cut = commonPrefixLength(form, lemma);
      if (cut === 0 || form === lemma) continue;
      const key = junction(form, cut);
      if (!this.additions.get(key)?.includes(lemma.slice(cut))) append(this.additions, key, lemma.slice(cut));
    }
    this.prefixEdits = recurringEdits(prefixEdits, MAX_PREFIX_EDITS);
  }

  get hasLemmas(): boolean {
    return this.byLemma.size > 0;
  }

  ofForm(form: string): readonly Entry[] {
    return this.byForm.get(form) ?? NONE;
  }

  ofLemma(lemma: string): readonly Entry[] {
    return this.byLemma.get(lemma) ?? NONE;
  }

  /**
   * The word itself and what the treebank's edit scripts make of it, longest stem first. Only the start of an ending
   * has to match, so a chain of suffixes that training never saw can still be removed.
   */
  possibleLemmas(form: string): string[] {
    const lemmas = [form];
    for (let cut = form.length; cut > 0 && cut >= form.length - MAX_ENDING; cut--) {
      if (splitsCharacter(form, cut)) continue;
      const stem = form.slice(0, cut);
      const additions: readonly string[] = this.additions.get(junction(form, cut)) ?? NONE;
      for (const addition of additions) lemmas.push(stem + addition);
      if (cut > 2 && cut < form.length && !additions.includes("") && this.byLemma.has(stem)) lemmas.push(stem);
    }
    return lemmas;
  }
}

/** The first two letters of the ending, or the last letter of a word that only gains one. */
function junction(form: string, cut: number): number {
  return (cut === form.length ? mix(0, form.charCodeAt(cut - 1)) : hashText(form, cut, cut + 2)) >> 2;
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
