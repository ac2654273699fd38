import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Analysis as Reading, Morpheme } from "../../morphology/analysis.js";
import type { CatalogueEntry } from "../../service/catalogue.js";
import { Outcome, Tagged } from "../controls.js";
import { useAnswer } from "../hooks.js";
import { ask, glossOf, type ToolProps } from "./tool.js";
import type { AnalysedWord } from "./words-worker.js";

/** A sentence glossed word by word, as a grammar book sets it, with every reading of the word that is chosen. */
export function Analysis({ language, text, use }: ToolProps): VNode {
  const answer = useAnswer(() => ask(language, "analyze", text), [text]);
  const [chosen, choose] = useState(0);
  return (
    <Outcome answer={answer}>
      {(words) => {
        const shown = words[Math.min(chosen, words.length - 1)];
        return (
          <>
            <div class="interlinear">
              {words.map((word, i) => (
                <button key={i} aria-pressed={word === shown} onClick={() => choose(i)}>
                  <Gloss language={language} {...word} />
                </button>
              ))}
            </div>
            {shown?.readings.length > 0 && (
              <div class="readings">
                <h3>
                  Readings of <span lang={language.code}>{shown.word}</span>
                </h3>
                <ol>
                  {shown.readings.map((reading) => (
                    <ReadingRow key={reading.output} language={language} reading={reading} use={use} />
                  ))}
                </ol>
              </div>
            )}
          </>
        );
      }}
    </Outcome>
  );
}

function Gloss({ language, word, roman, readings: [best] }: AnalysedWord & { language: CatalogueEntry }): VNode {
  return (
    <>
      <span class="surface" lang={language.code}>
        {word}
      </span>
      {roman && <span class="roman">{roman}</span>}
      <span class="morphemes">
        {best?.morphemes.map(({ lemma, tags }, i) => (
          <span key={i} class="morpheme">
            <b lang={language.code}>{lemma}</b>
            {tags.map((tag, j) => (
              <span key={j}>{glossOf(language, tag)}</span>
            ))}
          </span>
        ))}
      </span>
      {(!best || best.guessed) && <span class="badge">{best ? "a guess" : "not known"}</span>}
    </>
  );
}

function ReadingRow({ language, reading, use }: Omit<ToolProps, "text"> & { reading: Reading }): VNode {
  const { output, morphemes, weight, guessed } = reading;
  const inWords = ({ tags }: Morpheme): string => tags.map((tag) => glossOf(language, tag)).join(", ");
  return (
    <li>
      <div>
        <Tagged text={output} />
        <p>{morphemes.map(inWords).join(" + ")}</p>
      </div>
      <span class="weight" title="The lowest weight is the likeliest reading">
        weight {Number(weight.toFixed(1))}
      </span>
      {!guessed && morphemes.length > 0 && (
        <span class="actions">
          <button class="link" onClick={() => use("generate", output)}>
            Generate
          </button>
          <button class="link" onClick={() => use("paradigm", morphemes[0].lemma)}>
            Paradigm
          </button>
        </span>
      )}
    </li>
  );
}
