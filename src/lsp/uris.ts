import { fileURLToPath, pathToFileURL } from "node:url";
import { portablePath } from "../node/host.js";

/** Documents that have no file yet live in a folder that does not exist. */
const UNSAVED = "/mlfst-unsaved/";

export function pathOf(uri: string): string {
  return uri.startsWith("file:") ? portablePath(fileURLToPath(uri)) : `${UNSAVED}${encodeURIComponent(uri)}.mlfst`;
}

export function uriOf(path: string): string {
  return path.startsWith(UNSAVED)
    ? decodeURIComponent(path.slice(UNSAVED.length, -".mlfst".length))
    : pathToFileURL(path).href;
}
