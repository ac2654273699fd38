import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { foreignLanguageOf } from "../../dsl/endings.js";
import { counted } from "../../workbench/style.js";
import { addressOf } from "../hooks.js";
import type { Problem } from "./compiler-worker.js";
import { fromLink, loadDraft, MAX_GRAMMAR_LENGTH, type Original, SAMPLES, saveDraft, toLink } from "./drafts.js";
import { Editor } from "./editor.js";
import { fileOf } from "./file.js";
import { Inspector } from "./inspector.js";
import { type Compiler, useCompiler } from "./use-compiler.js";

/** The half for rule writers. */
export function Workbench({ address }: { address: URLSearchParams }): VNode {
  const link = address.get("shared");
  const shared = useMemo(() => (link === null ? undefined : fromLink(link)), [link]);
  const original = shared ?? SAMPLES.find(({ key }) => key === address.get("grammar")) ?? SAMPLES[0];
  const notice = link !== null && !shared ? "The link is damaged or cut short, so here is a sample instead." : "";
  return <Desk key={original.key + notice} original={original} notice={notice} />;
}

function Desk({ original, notice: firstNotice }: { original: Original; notice: string }): VNode {
  const [text, setText] = useState(() => loadDraft(original));
  const [notice, setNotice] = useState(firstNotice);
  const [link, setLink] = useState<string>();
  const file = fileOf(original.ending);
  const compiler = useCompiler(text, file);
  const report = compiler.outcome && "problems" in compiler.outcome ? compiler.outcome : undefined;
  const [problems, setProblems] = useState<Problem[]>([]);
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<Editor | null>(null);

  useLayoutEffect(() => {
    editor.current = new Editor(parent.current!, text, foreignLanguageOf(file), {
      onChange(changed) {
        setText(changed);
        setLink(undefined);
        setNotice(saveDraft(original, changed) ? "" : "This browser keeps no drafts: copy your text before you leave.");
      },
      onTooLong: () => setNotice(`The editor holds at most ${counted(MAX_GRAMMAR_LENGTH, "character")}.`),
    });
    return () => editor.current!.destroy();
  }, []);
  useEffect(() => {
    if (!report || editor.current!.text !== text) return;
    const shown = text.trim() === "" ? [] : report.problems;
    editor.current!.vocabulary = report.vocabulary;
    editor.current!.showProblems(shown);
    setProblems(shown);
  }, [report]);

  const share = async (): Promise<void> => {
    const address = new URL(addressOf({ shared: toLink(text, original.ending) }), location.href).href;
    setLink(address);
    try {
      await navigator.clipboard.writeText(address);
      setNotice("Link copied. It holds the whole grammar; nothing is uploaded.");
    } catch {
      setNotice("Copy this link. It holds the whole grammar; nothing is uploaded.");
    }
  };
  const format = async (): Promise<void> => {
    const formatted = await compiler.format();
    if (formatted === undefined) setNotice("Mend the errors first.");
    else if (formatted !== text && editor.current!.text === text) editor.current!.replace(formatted);
  };
  const goTo = (line: number): void => editor.current!.goTo(line);

  return (
    <>
      <section class="source" aria-label="Source">
        <div class="toolbar">
          <select
            aria-label="Sample"
            value={original.key}
            onChange={(event) => (location.hash = addressOf({ grammar: event.currentTarget.value }))}
          >
            {[...new Set([...SAMPLES, original])].map(({ key, title }) => (
              <option key={key} value={key}>
                {title}
              </option>
            ))}
          </select>
          <button
            class="quiet"
            disabled={text === original.text}
            onClick={() => editor.current!.replace(original.text)}
          >
            Reset
          </button>
          <button class="quiet" disabled={original.ending !== "mlfst"} onClick={format}>
            Format
          </button>
          <button class="primary" onClick={share}>
            Share
          </button>
        </div>
        <div class="banner" role="status" hidden={!notice}>
          {notice}
          {link && <input readOnly aria-label="Link" value={link} onFocus={(event) => event.currentTarget.select()} />}
        </div>
        <div class="editor" ref={parent} />
        <ul class="problems" aria-label="Problems" hidden={problems.length === 0}>
          {problems.map(({ severity, message, range }, i) => (
            <li key={i}>
              <button disabled={!range} onClick={() => goTo(range!.start.line + 1)}>
                <b class={severity}>{severity}</b>
                <span>{message}</span>
                {range && <small>line {range.start.line + 1}</small>}
              </button>
            </li>
          ))}
        </ul>
        <Status compiler={compiler} isEmpty={text.trim() === ""} />
      </section>
      <Inspector compiled={compiler.compiled} isStale={compiler.outcome !== undefined && !report?.built} goTo={goTo} />
    </>
  );
}

function Status({ compiler, isEmpty }: { compiler: Compiler; isEmpty: boolean }): VNode {
  const { outcome, progress, cancel, retry } = compiler;
  const line = (state: string, text: string, action?: [title: string, run: () => void]): VNode => (
    <p class="status" role="status" data-state={state}>
      {text}
      {action && (
        <button class="link" onClick={action[1]}>
          {action[0]}
        </button>
      )}
    </p>
  );
  if (isEmpty) return line("idle", "Nothing to compile yet");
  if (!outcome) return line("busy", `Compiling${progress && ` ${progress}`}…`, ["Cancel", cancel]);
  if ("failure" in outcome) return line("idle", outcome.failure, ["Compile again", retry]);
  const { built, problems } = outcome;
  if (built?.size)
    return line("compiled", `Compiled: ${counted(built.size.states, "state")}, ${counted(built.size.arcs, "arc")}`);
  if (built) return line("compiled", "Ready: each word is composed as it is looked up");
  return line("failed", counted(problems.filter(({ severity }) => severity === "error").length, "error"));
}
