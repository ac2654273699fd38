import { join } from "node:path";
import { InputError } from "../errors.js";
import { packLanguage } from "../library/pack.js";
import type { Language } from "../morphology/language.js";
import { packageRoot, readBytes, writeAtomically } from "../node/files.js";
import { fileHost } from "../node/host.js";
import { buildReader } from "../node/languages.js";
import { type CatalogueEntry, dataScript, samplesOf } from "../service/catalogue.js";
import { featuresOf } from "../service/features.js";

const ASSETS = join(packageRoot, "dist/site");

/** Languages by the codes that requests call them, each with its source folder. */
export type Offer = Map<string, { language: Language; folder: string }>;

/** The files of the playground by name, each made when it is first read. */
export type Site = Map<string, () => Uint8Array>;

/** The built page, with the given languages. It is the same whether it is served or written out. */
export function createSite(languages: Offer): Site {
  const site: Site = new Map();
  const add = (name: string, make: () => Uint8Array): void => {
    let bytes: Uint8Array | undefined;
    site.set(name, () => (bytes ??= make()));
  };
  const addData = (name: string, make: () => unknown): void =>
    add(name, () => new TextEncoder().encode(dataScript(name, make())));

  for (const name of fileHost.list(ASSETS)) add(name, () => readBytes(join(ASSETS, name)));
  if (!site.has("index.html"))
    throw new InputError("the playground is not built; run: npm run build", { file: ASSETS });
  const catalogue = [...languages].map(([code, { language, folder }], i): CatalogueEntry => {
    const script = `language-${/^[\w-]+$/.test(code) ? code : i}.js`;
    addData(script, () => packLanguage(buildReader(folder)));
    const { name, tags } = language;
    return { code, name, tags, script, features: featuresOf(language), samples: samplesOf(language) };
  });
  addData("catalogue.js", () => catalogue);
  return site;
}

export function writeSite(site: Site, folder: string): void {
  const page = fileHost.read(join(folder, "index.html"));
  if (page && !new TextDecoder().decode(page).includes('<meta name="generator" content="mlfst"'))
    throw new InputError("this folder has an index.html of its own; name another folder", { file: folder });
  for (const [name, read] of site) writeAtomically(join(folder, name), read());
}
