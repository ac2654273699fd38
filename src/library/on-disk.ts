// "#platform" when Node runs the package where it is installed.

export { compileFile } from "../node/compile.js";
export { loadLanguage, loadTransducer, shippedLanguages } from "../node/languages.js";
export { loadSegmenter, trainSegmenter, compileSegmenter } from "../node/segmenter.js";
