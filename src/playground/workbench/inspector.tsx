import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Outcome, Tabs, Tagged, UNAIDED } from "../controls.js";
import { useAnswer } from "../hooks.js";
import type { Built } from "./compiler-worker.js";
import { Explained, type GoTo, LineLink } from "./derivation.js";
import type { Compiled } from "./use-compiler.js";

type Tab = "explain" | "tests" | "automaton";

/** What the last grammar that compiled does. */
export function Inspector({ compiled, isStale, goTo }: { compiled?: Compiled; isStale: boolean; goTo: GoTo }): VNode {
  const [tab, setTab] = useState<Tab>("explain");
  const [typed, setQuery] = useState<string>();
  const [drawn, setDrawn] = useState("");
  const tests = compiled?.tests ?? [];
  const passed = tests.filter(({ faults }) => faults.length === 0).length;
  const query = typed ?? tests.find(({ expect }) => expect !== "never")?.surface ?? compiled?.words[0] ?? "";
  const testsTitle = (
    <>
      Tests
      {tests.length > 0 && (
        <span class={passed === tests.length ? "count success" : "count failure"}>
          {passed}/{tests.length}
        </span>
      )}
    </>
  );
  const explain = (text: string): void => {
    setQuery(text);
    setTab("explain");
  };
  return (
    <section class="inspector" aria-label="Results">
      <Tabs<Tab>
        label="Results"
        selected={tab}
        onSelect={setTab}
        tabs={[
          ["explain", "Explain"],
          ["tests", testsTitle],
          ["automaton", "Automaton"],
        ]}
      />
      <div role="tabpanel" aria-label={tab}>
        {!compiled && <p class="notice">Results appear here once the grammar compiles.</p>}
        {compiled && isStale && <p class="notice">This is from the last text that compiled.</p>}
        {compiled && tab === "explain" && <Explain compiled={compiled} query={query} setQuery={setQuery} goTo={goTo} />}
        {compiled && tab === "tests" && <Tests tests={tests} explain={explain} goTo={goTo} />}
        {compiled && tab === "automaton" && <Automaton compiled={compiled} word={drawn} setWord={setDrawn} />}
      </div>
    </section>
  );
}

function Explain(props: { compiled: Compiled; query: string; setQuery(query: string): void; goTo: GoTo }): VNode {
  const { compiled, query, setQuery, goTo } = props;
  const { remote, text, file, words } = compiled;
  const answer = useAnswer(
    () => (query.trim() ? remote.call("explain", text, query, file) : undefined),
    [compiled, query],
  );
  return (
    <>
      <label for="query">A word, an analysis, or word = analysis</label>
      <input id="query" value={query} onInput={(event) => setQuery(event.currentTarget.value)} {...UNAIDED} />
      <p class="samples" hidden={words.length === 0}>
        Try
        {words.map((word) => (
          <button key={word} class="chip" onClick={() => setQuery(word)}>
            {word}
          </button>
        ))}
      </p>
      <Outcome answer={answer}>{(explanation) => <Explained explanation={explanation} goTo={goTo} />}</Outcome>
    </>
  );
}

function Tests({ tests, explain, goTo }: { tests: Built["tests"]; explain(query: string): void; goTo: GoTo }): VNode {
  if (tests.length === 0)
    return (
      <p class="notice">
        No tests yet. Add a line such as <code>{"@test foxes = fox<n><pl>"}</code>.
      </p>
    );
  return (
    <ul class="tests">
      {tests.map(({ surface, analysis, expect, faults, ...place }, i) => {
        const pair = analysis === undefined ? surface : `${surface} = ${analysis}`;
        return (
          <li key={i}>
            <b
              class={faults.length > 0 ? "failure" : "success"}
              role="img"
              aria-label={faults.length > 0 ? "fails" : "passes"}
            >
              {faults.length > 0 ? "✗" : "✓"}
            </b>
            <div>
              <button title="Explain" onClick={() => explain(pair)}>
                {expect !== "both" && <span class="badge">{expect === "never" ? "never" : "one way"}</span>}
                <Tagged text={pair} />
              </button>
              {faults.map((fault) => (
                <p key={fault}>{fault}</p>
              ))}
            </div>
            <LineLink place={place} goTo={goTo} />
          </li>
        );
      })}
    </ul>
  );
}

function Automaton({
  compiled,
  word,
  setWord,
}: {
  compiled: Compiled;
  word: string;
  setWord(word: string): void;
}): VNode {
  const [chosen, choose] = useState("");
  const [fits, setFits] = useState(true);
  const variable = compiled.variables.includes(chosen) ? chosen : "";
  const answer = useAnswer(
    () => compiled.remote.call("draw", compiled.text, variable, word.trim(), compiled.file),
    [compiled, variable, word],
  );
  return (
    <>
      <div class="toolbar">
        <select aria-label="What to draw" value={variable} onChange={(event) => choose(event.currentTarget.value)}>
          <option value="">The result</option>
          {compiled.variables.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <input
          aria-label="Draw only the paths of this word or analysis"
          placeholder="Only one word or analysis"
          hidden={variable !== ""}
          value={word}
          onInput={(event) => setWord(event.currentTarget.value)}
          {...UNAIDED}
        />
        <label class="option">
          <input type="checkbox" checked={fits} onChange={() => setFits(!fits)} />
          Fit to width
        </label>
      </div>
      <Outcome answer={answer}>
        {(svg) => (
          <>
            {/* Inline, so that it has the page's fonts and colours. `toSvg` escapes every label. */}
            <div class={fits ? "drawing fits" : "drawing"} tabIndex={0} dangerouslySetInnerHTML={{ __html: svg }} />
            <p class="notice">
              Arcs read analysis:surface, and <code>{"<>"}</code> is nothing.{" "}
              <a download="automaton.svg" href={`data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`}>
                Save as SVG
              </a>
            </p>
          </>
        )}
      </Outcome>
    </>
  );
}
