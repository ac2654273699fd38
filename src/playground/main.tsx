// The playground: a page that runs without a server. app.tsx chooses between words/, for users of a language, and
// workbench/, for those who write grammars. Each does its work in a worker, through remote.ts.

import { render } from "preact";
import type { CatalogueEntry } from "../service/catalogue.js";
import { App } from "./app.js";
import { loadData } from "./data.js";
import "./styles/index.css";

void loadData<CatalogueEntry[]>("catalogue.js").then((catalogue) =>
  render(<App catalogue={catalogue} />, document.getElementById("app")!),
);
