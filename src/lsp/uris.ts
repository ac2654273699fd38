import { fileURLToPath, pathToFileURL } from "node:url";
import { portablePath } from "../node/host.js";

/** Documents that have no file live in a folder that does not exist. */
const UNSAVED = "/mlfst-unsaved/";

export function pathOf(uri: string): string {
  if (uri.startsWith("file:")) return portablePath(fileURLToPath(uri));
  return `${UNSAVED}${encodeURIComponent(uri)}${/\.fst(?:$|[?#])/i.test(uri) ? ".fst" : ".mlfst"}`;
}

export function uriOf(path: string): string {
  return path.startsWith(UNSAVED)
    ? decodeURIComponent(path.slice(UNSAVED.length, path.lastIndexOf(".")))
    : pathToFileURL(path).href;
}

/** Whether a document stands among files that cannot be read from here, as an old version at a `git:` address does. */
export function isRemote(path: string): boolean {
  return path.startsWith(UNSAVED) && !uriOf(path).startsWith("untitled:");
}
