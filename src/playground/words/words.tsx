import type { FunctionComponent, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { CatalogueEntry } from "../../service/catalogue.js";
import { Tagged, UNAIDED } from "../controls.js";
import { addressOf, useAnswer } from "../hooks.js";
import { Analysis } from "./analysis.js";
import { Generation, Numbers, Splits } from "./conversions.js";
import { Names, Spelling } from "./marked-text.js";
import { Paradigm } from "./paradigm.js";
import { ask, type ToolName, type ToolProps } from "./tool.js";

const MAX_TEXT_LENGTH = 5000;

const TOOLS: Record<ToolName, { title: string; heading: string; prompt: string; View: FunctionComponent<ToolProps> }> =
  {
    analyze: {
      title: "Analyse",
      heading: "What is each word made of?",
      prompt: "A word or a sentence",
      View: Analysis,
    },
    generate: {
      title: "Generate",
      heading: "Build a word from its parts",
      prompt: "A lemma and its tags, one word on each line",
      View: Generation,
    },
    paradigm: { title: "Paradigm", heading: "See the forms of a word", prompt: "A noun or a verb", View: Paradigm },
    spell: { title: "Spelling", heading: "Check the spelling", prompt: "Text to check", View: Spelling },
    split: { title: "Split", heading: "Take joined words apart", prompt: "Words joined by sandhi", View: Splits },
    number: {
      title: "Numbers",
      heading: "Digits to words, and back",
      prompt: "A number or a sentence on each line",
      View: Numbers,
    },
    entities: { title: "Names", heading: "Find people, places and more", prompt: "Running text", View: Names },
  };

/** The half for users of a language. */
export function Words({ catalogue, address }: { catalogue: CatalogueEntry[]; address: URLSearchParams }): VNode {
  const language = catalogue.find(({ code }) => code === address.get("language")) ?? catalogue[0];
  const offered = (Object.keys(TOOLS) as ToolName[]).filter(
    (name) => name === "paradigm" || language.features.includes(name),
  );
  const tool = offered.find((name) => name === address.get("tool")) ?? "analyze";
  const { heading, prompt, View } = TOOLS[tool];
  const linkTo = (name: ToolName, code: string = language.code): string => addressOf({ language: code, tool: name });

  const [texts, setTexts] = useState<Record<string, string>>({});
  const samples = language.samples[tool] ?? [];
  const text = texts[linkTo(tool)] ?? samples[0] ?? "";
  const use = (name: ToolName, value: string): void => {
    setTexts((others) => ({ ...others, [linkTo(name)]: value }));
    if (name !== tool) location.hash = linkTo(name);
  };
  const isTooLong = text.length > MAX_TEXT_LENGTH;
  const respelt = useAnswer(() => (isTooLong ? undefined : ask(language, "respell", text)), [language, text]);

  const input = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const { style } = input.current!;
    style.height = "auto";
    if (input.current!.scrollHeight > 0) style.height = `${input.current!.scrollHeight + 2}px`;
  });

  return (
    <>
      <aside>
        <nav class="languages" aria-label="Language">
          {catalogue.map(({ code, name, samples: { autonym } }) => (
            <a key={code} href={linkTo(tool, code)} aria-current={code === language.code ? "true" : undefined}>
              {autonym && <b lang={code}>{autonym}</b>}
              {name}
            </a>
          ))}
        </nav>
        <nav class="tools" aria-label="Tool">
          {offered.map((name) => (
            <a key={name} href={linkTo(name)} aria-current={name === tool ? "page" : undefined}>
              {TOOLS[name].title}
            </a>
          ))}
        </nav>
      </aside>
      <section>
        <h2>{heading}</h2>
        <label for="text">{prompt}</label>
        <textarea
          id="text"
          ref={input}
          lang={language.code}
          rows={1}
          value={text}
          onInput={(event) => use(tool, event.currentTarget.value)}
          {...UNAIDED}
        />
        <p class="samples">
          {respelt.value && !respelt.isPending ? (
            <>
              In the script: <Chip text={respelt.value} onChoose={(value) => use(tool, value)} />
            </>
          ) : (
            samples.some((sample) => sample !== text) && (
              <>
                Try
                {samples.map(
                  (sample) =>
                    sample !== text && <Chip key={sample} text={sample} onChoose={(value) => use(tool, value)} />,
                )}
              </>
            )
          )}
        </p>
        {isTooLong ? (
          <p class="notice failure">This is over the limit of {MAX_TEXT_LENGTH.toLocaleString("en")} characters.</p>
        ) : (
          <View key={linkTo(tool)} language={language} text={text} use={use} />
        )}
      </section>
    </>
  );
}

function Chip({ text, onChoose }: { text: string; onChoose(text: string): void }): VNode {
  const choose = (): void => {
    onChoose(text);
    // The chip is about to vanish, and would take the focus with it.
    if (matchMedia("(hover: hover)").matches) document.getElementById("text")!.focus();
  };
  return (
    <button class="chip" onClick={choose}>
      <Tagged text={text} />
    </button>
  );
}
