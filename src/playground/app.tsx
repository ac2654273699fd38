import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { CatalogueEntry } from "../service/catalogue.js";
import { useAddress } from "./hooks.js";
import { Words } from "./words/words.js";
import { Workbench } from "./workbench/workbench.js";

export function App({ catalogue }: { catalogue: CatalogueEntry[] }): VNode {
  const address = useAddress();
  const half = address.has("grammar") || address.has("shared") ? "grammar" : "words";
  // Each half stays as it was left while the other is shown.
  const visited = useRef<Partial<Record<typeof half, URLSearchParams>>>({}).current;
  visited[half] = address;
  return (
    <>
      <header class="masthead">
        <h1>
          <img src="icon.svg" alt="" />
          mlfst
        </h1>
        <nav aria-label="Playground">
          <a href={`#${visited.words ?? ""}`} aria-current={half === "words" ? "page" : undefined}>
            Explore words
          </a>
          <a href={`#${visited.grammar ?? "grammar"}`} aria-current={half === "grammar" ? "page" : undefined}>
            Write a grammar
          </a>
        </nav>
        <p>
          Runs in your browser. <a href="licences.txt">Licences</a>
        </p>
      </header>
      <main class="words" hidden={half !== "words"}>
        {visited.words && <Words catalogue={catalogue} address={visited.words} />}
      </main>
      <main class="workbench" hidden={half !== "grammar"}>
        {visited.grammar && <Workbench address={visited.grammar} />}
      </main>
    </>
  );
}
