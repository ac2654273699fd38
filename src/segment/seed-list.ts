import { readTable } from "../text/table.js";

export interface SeedRow {
  morph: string;
  group?: string;
  /** Its shapes inside words. */
  forms: string[];
}

/** Reads a table whose columns are a morph, its group and its forms, with `|` between them. Only the first is needed. */
export function readSeedList(text: string, file: string): SeedRow[] {
  const rows = readTable(text.normalize("NFC"), file).map((row) => row.cells);
  const header = rows.slice(0, 5).findIndex(([first]) => /^(?:morph|suffix|lemma)$/i.test(first));
  return rows.slice(header + 1).map(([morph, group, forms]) => ({
    morph,
    group,
    forms: forms ? forms.split("|").map((form) => form.trim()) : [morph],
  }));
}
