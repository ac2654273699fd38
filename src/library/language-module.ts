import type { Language } from "../morphology/language.js";

// The type of "mlfst/languages/CODE". Only its declaration is used; scripts/embed.mjs writes the modules.
declare const language: Language;
export default language;
