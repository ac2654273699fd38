import { render } from "preact";
import type { CatalogueEntry } from "../service/catalogue.js";
import { App } from "./app.js";
import { loadData } from "./data.js";
import "./styles/index.css";

void loadData<CatalogueEntry[]>("catalogue.js").then((catalogue) =>
  render(<App catalogue={catalogue} />, document.getElementById("app")!),
);
