import { spawn } from "node:child_process";
import { basename, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { languageFolder, shippedLanguages } from "../../node/languages.js";
import type { Offer } from "../../server/site.js";
import { tellDone } from "../compiling.js";
import { openLanguage } from "../io/items.js";
import { GROUPS, usualThreads, wholeNumber } from "../options.js";
import { tell } from "../io/terminal.js";

interface ServeOptions {
  language?: string[];
  host: string;
  port: number;
  cors?: string[];
  threads?: number;
  open: boolean;
  export?: string;
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

export function register(program: Command): void {
  program
    .command("serve")
    .helpGroup(GROUPS.serve)
    .description("open the playground, and serve the HTTP API")
    .option("-l, --language <lang...>", "shipped languages, or folders of your own (default: all shipped)")
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("-p, --port <n>", "the port; 0 takes a free one", wholeNumber(0, 65535), 8765)
    .option("--cors <origin...>", 'let pages of these origins call the API; "*" lets any')
    .option("--threads <n>", "threads for heavy requests (default: the number of cores, up to 4)", wholeNumber(1, 64))
    .option("--no-open", "do not open a browser")
    .addOption(
      new Option("--export <folder>", "write the playground as a static site, and exit").conflicts([
        "host",
        "port",
        "cors",
      ]),
    )
    .action(async ({ language, host, port, cors, threads, open, export: folder }: ServeOptions) => {
      const languages = language ? openLanguages(language) : largestFirst(openLanguages(shippedLanguages()));
      if (folder !== undefined) {
        const { createSite, writeSite } = await import("../../server/site.js");
        writeSite(createSite(languages), folder);
        return tellDone(`open ${join(folder, "index.html")} in a browser`);
      }
      // Node takes an empty address to mean every interface.
      if (host === "") throw new InputError("--host needs an address, such as 127.0.0.1 or 0.0.0.0");
      const { startServer } = await import("../../server/server.js");
      const onError = (error: Error): void => tell(error.stack ?? error.message);
      const options = {
        host,
        port,
        threads: threads ?? usualThreads(),
        origins: cors,
        version: program.version()!,
        onError,
      };
      const { url, close } = await startServer(languages, options);
      for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
      tell(`playground  ${url}\nHTTP API    ${url}api/openapi.json`);
      if (open && process.stderr.isTTY) openBrowser(url);
    });
}

/** A language of the user's own goes by the name of its folder. */
function openLanguages(names: string[]): Offer {
  const languages: Offer = new Map();
  for (const name of new Set(names)) {
    const code = basename(resolve(name));
    if (languages.has(code)) throw new InputError(`two languages would both be called "${code}"; rename a folder`);
    languages.set(code, { language: openLanguage(name), folder: languageFolder(name) });
  }
  return languages;
}

/** The playground opens on the first. */
function largestFirst(languages: Offer): Offer {
  return new Map([...languages].sort(([, a], [, b]) => b.language.analyzer.arcs - a.language.analyzer.arcs));
}

function openBrowser(url: string): void {
  const hasDesktop = process.platform in OPENERS || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!hasDesktop) return;
  const child = spawn(OPENERS[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true });
  child.on("error", () => tell("no browser could be opened; visit the address above")).unref();
}
