/** What the compiler calls the text of the editor. */
export const FILE = "main.mlfst";
