import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Outcome, Tagged } from "../controls.js";
import { type Answer, useAnswer } from "../hooks.js";
import { ask, glossOf, type ToolProps } from "./tool.js";

type Conversion = { input: string; outputs: string[] };

/** Each input, with its best result large and the others after it. */
function Conversions(props: { answer: Answer<Conversion[]>; code: string; nothing: string }): VNode {
  return (
    <Outcome answer={props.answer}>
      {(conversions) => (
        <dl class="conversions" lang={props.code}>
          {conversions.map(({ input, outputs }, i) => (
            <div key={i}>
              <dt>
                <Tagged text={input} />
              </dt>
              {outputs.map((output) => (
                <dd key={output}>
                  <Tagged text={output} />
                </dd>
              ))}
              {outputs.length === 0 && (
                <dd class="notice" lang="en">
                  {props.nothing}
                </dd>
              )}
            </div>
          ))}
        </dl>
      )}
    </Outcome>
  );
}

export function Generation({ language, text, use }: ToolProps): VNode {
  const answer = useAnswer(() => ask(language, "generate", text), [text]);
  const tags = Object.keys(language.tags);
  return (
    <>
      <Conversions answer={answer} code={language.code} nothing="The grammar has no such word." />
      <details class="tag-list" hidden={tags.length === 0}>
        <summary>Add a tag</summary>
        <div>
          {tags.map((tag) => (
            <button key={tag} onClick={() => use("generate", `${text.trimEnd()}<${tag}>`)}>
              <Tagged text={`<${tag}>`} /> {glossOf(language, tag)}
            </button>
          ))}
        </div>
      </details>
    </>
  );
}

export function Numbers({ language, text }: ToolProps): VNode {
  const answer = useAnswer(() => ask(language, "number", text), [text]);
  return <Conversions answer={answer} code={language.code} nothing="There is no number here." />;
}

export function Splits({ language, text }: ToolProps): VNode {
  const [morphemes, setMorphemes] = useState(false);
  const answer = useAnswer(async () => {
    const words = await ask(language, "split", text, morphemes);
    return words.map(({ word, splits }) => ({ input: word, outputs: splits.map(({ parts }) => parts.join(" + ")) }));
  }, [text, morphemes]);
  return (
    <>
      <label class="option">
        <input type="checkbox" checked={morphemes} onChange={() => setMorphemes(!morphemes)} />
        Split off the endings too
      </label>
      <Conversions answer={answer} code={language.code} nothing="No way to split it was found." />
    </>
  );
}
