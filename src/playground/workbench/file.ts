// What the compiler calls the text of the editor. Its ending gives its language.

export const FILE = "main.mlfst";

export const ENDINGS: readonly string[] = ["mlfst", "lexc", "xfst", "foma", "twol", "lexd"];

export const fileOf = (ending: string): string => `main.${ending}`;

export const isOwnFile = (file: string): boolean => ENDINGS.some((ending) => file === fileOf(ending));
