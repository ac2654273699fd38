import type { VNode } from "preact";
import type { Derivation, Step } from "../../workbench/explain/derivation.js";
import { Tagged } from "../controls.js";
import type { CompilerApi } from "./compiler-worker.js";
import { isOwnFile } from "./file.js";

const MAX_SHOWN = 10;

export type GoTo = (line: number) => void;

export function LineLink({
  place: { file, line },
  goTo,
}: {
  place: { file: string; line: number };
  goTo: GoTo;
}): VNode {
  if (!isOwnFile(file)) return <span class="line">{`${file.split("/").at(-1)}:${line}`}</span>;
  return (
    <button class="link line" onClick={() => goTo(line)}>
      line {line}
    </button>
  );
}

/** The derivations of a query, or else where it is lost and what comes nearest. */
export function Explained({
  explanation,
  goTo,
}: {
  explanation: ReturnType<CompilerApi["explain"]>;
  goTo: GoTo;
}): VNode {
  const { surface, analysis, derivations, instead, blocked, nearest, causes, truncated } = explanation;
  const others = instead.length > 0 ? instead : blocked;
  const shown = derivations.length > 0 ? derivations.slice(0, MAX_SHOWN) : others.slice(0, 1);
  return (
    <>
      {derivations.length === 0 && (
        <div class="verdict">
          <h3>
            <Tagged text={[surface, analysis].filter(Boolean).join(" = ")} />{" "}
            {analysis === undefined ? "has no analysis" : surface === undefined ? "has no form" : "does not hold"}
          </h3>
          {causes.length > 0 && <pre>{causes.join("\n").replace(/\bmain\.\w+:/g, "line ")}</pre>}
          {nearest && causes.length === 0 && (
            <p>
              The analyser follows it as far as <b>{nearest.read}</b>, as in{" "}
              <Tagged text={`${nearest.surface} = ${nearest.analysis}`} />.
            </p>
          )}
          {analysis === undefined && <p>Add = and the analysis that you expect, to see where it is lost.</p>}
          {others.length > 0 && (
            <p>{instead.length > 0 ? "This comes out instead:" : "Otherwise it would go like this:"}</p>
          )}
        </div>
      )}
      {shown.map((derivation, i) => (
        <Steps key={i} derivation={derivation} goTo={goTo} />
      ))}
      {(truncated || derivations.length > MAX_SHOWN) && <p class="notice">There are more derivations than these.</p>}
    </>
  );
}

function Steps({ derivation, goTo }: { derivation: Derivation; goTo: GoTo }): VNode {
  const { surface, analysis, weight, oneWay, steps } = derivation;
  return (
    <article class="derivation">
      <h3>
        <Tagged text={`${surface} = ${analysis}`} />
        {weight !== 0 && <span class="badge">weight {weight}</span>}
        {oneWay && <span class="badge">never generated</span>}
      </h3>
      <ol>
        {steps.map((step, i) => (
          <li key={i} data-kind={step.kind}>
            <StepText step={step} />
            <LineLink place={(step.kind === "rule" && step.calls[0]) || step.source} goTo={goTo} />
          </li>
        ))}
      </ol>
    </article>
  );
}

function StepText({ step }: { step: Step }): VNode {
  if (step.kind === "obstacle") return <div class="failure">{step.message}</div>;
  const [from, to, origin] =
    step.kind === "morph"
      ? [step.analysis, step.form, [step.slot, step.variable].filter(Boolean).join("  ")]
      : [step.before, step.after, (step.calls[0] ?? step.source).text];
  return (
    <div>
      <Tagged text={from} /> <span class="arrow">→</span> <Tagged text={to} />
      <code>{origin}</code>
    </div>
  );
}
