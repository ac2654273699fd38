import { useEffect, useMemo, useState } from "preact/hooks";
import { Remote } from "../remote.js";
import type { Built, CompilerApi, Report } from "./compiler-worker.js";

const PAUSE_MS = 250;
const CANCELLED = "Cancelled.";

/** A text that compiled, and the worker to ask about it. */
export interface Compiled extends Built {
  text: string;
  file: string;
  remote: Remote<CompilerApi>;
}

export interface Compiler {
  /** Undefined while the text waits for its turn or is being compiled. */
  outcome?: Report | { failure: string };
  /** The variable that is being worked on. */
  progress: string;
  /** The last text that had no errors. */
  compiled?: Compiled;
  /** Undefined if the text has faults of syntax. */
  format(): Promise<string | undefined>;
  cancel(): void;
  retry(): void;
}

/** Compiles the text whenever typing pauses. A compilation that a newer text overtakes is stopped. */
export function useCompiler(text: string, file: string): Compiler {
  const remote = useMemo(() => new Remote<CompilerApi>("compiler-worker.js"), []);
  const [attempt, setAttempt] = useState(0);
  const [progress, setProgress] = useState("");
  const [latest, setLatest] = useState<{ text: string; attempt: number; outcome: Compiler["outcome"] }>();
  const [compiled, setCompiled] = useState<Compiled>();
  remote.onProgress = (name) => setProgress(name.startsWith("$") ? name : "");

  useEffect(() => () => remote.stop(CANCELLED), []);
  useEffect(() => {
    let isWanted = true;
    const compile = async (): Promise<void> => {
      if (remote.isBusy) remote.stop(CANCELLED);
      const outcome = await remote.call("compile", text, file).catch((error: Error) => ({ failure: error.message }));
      if (!isWanted) return;
      setLatest({ text, attempt, outcome });
      if ("built" in outcome && outcome.built) setCompiled({ ...outcome.built, text, file, remote });
    };
    const timer = setTimeout(compile, latest ? PAUSE_MS : 0);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [text, attempt]);

  return {
    outcome: latest?.text === text && latest.attempt === attempt ? latest.outcome : undefined,
    progress,
    compiled,
    format: () => remote.call("format", text).catch(() => undefined),
    cancel: () => remote.stop(CANCELLED),
    retry: () => setAttempt(attempt + 1),
  };
}
