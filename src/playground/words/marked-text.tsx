import type { ComponentChildren, VNode } from "preact";
import { Outcome } from "../controls.js";
import { useAnswer } from "../hooks.js";
import { ask, type ToolProps } from "./tool.js";

/** A text in which some stretches, in order, are shown by `mark`. */
function Passage<Stretch extends { start: number; end: number }>(props: {
  text: string;
  code: string;
  stretches: Stretch[];
  mark(text: string, stretch: Stretch): ComponentChildren;
}): VNode {
  const { text, code, stretches, mark } = props;
  const pieces: ComponentChildren[] = [];
  let at = 0;
  for (const stretch of stretches) {
    if (stretch.start < at) continue;
    pieces.push(text.slice(at, stretch.start), mark(text.slice(stretch.start, stretch.end), stretch));
    at = stretch.end;
  }
  return (
    <p class="passage" lang={code}>
      {pieces}
      {text.slice(at)}
    </p>
  );
}

export function Spelling({ language, text, use }: ToolProps): VNode {
  const answer = useAnswer(() => ask(language, "spell", text), [text]);
  const correct = (start: number, end: number, word: string): void => {
    // While the text is checked again, the offsets on show are those of the old one.
    if (!answer.isPending) use("spell", text.slice(0, start) + word + text.slice(end));
  };
  return (
    <Outcome answer={answer}>
      {({ text: checked, misspellings }) => (
        <>
          <Passage text={checked} code={language.code} stretches={misspellings} mark={(word) => <u>{word}</u>} />
          {misspellings.length === 0 && checked.trim() !== "" && <p class="notice success">No misspellings found.</p>}
          <ul class="corrections" lang={language.code}>
            {misspellings.map(
              ({ word, start, end, suggestions }, i) =>
                suggestions && (
                  <li key={i}>
                    <span>{word}</span>
                    <div>
                      {suggestions.map((suggestion, j) => (
                        <button key={j} class="chip" onClick={() => correct(start, end, suggestion)}>
                          {suggestion}
                        </button>
                      ))}
                      {suggestions.length === 0 && <em lang="en">no suggestions</em>}
                    </div>
                  </li>
                ),
            )}
          </ul>
          {misspellings.some(({ suggestions }) => !suggestions) && (
            <p class="notice">Suggestions for the others will appear as these are mended.</p>
          )}
        </>
      )}
    </Outcome>
  );
}

export function Names({ language, text }: ToolProps): VNode {
  const answer = useAnswer(() => ask(language, "entities", text), [text]);
  return (
    <Outcome answer={answer}>
      {({ text: searched, entities }) => (
        <>
          <Passage
            text={searched}
            code={language.code}
            stretches={entities}
            mark={(name, { kind, lemma, guessed }) => (
              <mark data-kind={kind} title={lemma}>
                {name}
                <small lang="en">{guessed ? `${kind}?` : kind}</small>
              </mark>
            )}
          />
          {entities.length === 0 && searched.trim() !== "" && <p class="notice">No names found.</p>}
        </>
      )}
    </Outcome>
  );
}
