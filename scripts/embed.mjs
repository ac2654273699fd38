// Writes the built languages and the shipped grammars as modules, for bundlers and for the playground.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { packLanguage } from "../dist/library/pack.js";
import { packageRoot, readBytes, readText, writeAtomically } from "../dist/node/files.js";
import { shippedLanguages } from "../dist/node/languages.js";

const folder = join(packageRoot, "dist/embedded");
const write = (name, lines) => writeAtomically(join(folder, name), `${lines.join("\n")}\n`);
rmSync(folder, { recursive: true, force: true });

const codes = shippedLanguages();
for (const code of codes) {
  const pack = packLanguage((file) => readBytes(join(packageRoot, "compiled", code, file)));
  write(`languages/${code}.js`, [
    'import { unpackLanguage } from "../../library/pack.js";',
    "export default /* @__PURE__ */ unpackLanguage(",
    // src/node/unpack.ts reads this line.
    JSON.stringify(pack),
    `, "${code}");`,
  ]);
}
write("languages.js", [
  ...codes.map((code, i) => `import language${i} from "./languages/${code}.js";`),
  `export default { ${codes.map((code, i) => `"${code}": language${i}`).join(", ")} };`,
]);

const paths = globSync("grammars/**/*.{mlfst,fst,tsv,lexc,xfst,twol,lexd}", { cwd: packageRoot }).sort();
const grammars = Object.fromEntries(paths.map((path) => [path, readText(join(packageRoot, path))]));
write("grammars.js", [`export default ${JSON.stringify(grammars)};`]);
