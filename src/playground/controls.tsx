import type { ComponentChildren, VNode } from "preact";
import type { Answer } from "./hooks.js";

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** A row of tabs, of which the keyboard stops at one; the arrow keys reach the others. */
export function Tabs<Key extends string>(props: {
  label: string;
  tabs: [key: Key, title: ComponentChildren][];
  selected: Key;
  onSelect(key: Key): void;
}): VNode {
  const { label, tabs, selected, onSelect } = props;
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    if (!STEPS[key]) return;
    const next = (tabs.findIndex(([tab]) => tab === selected) + STEPS[key] + tabs.length) % tabs.length;
    onSelect(tabs[next][0]);
    ((currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(([key, title]) => (
        <button
          key={key}
          role="tab"
          aria-selected={key === selected}
          tabIndex={key === selected ? 0 : -1}
          onClick={() => onSelect(key)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}

/** Shows an answer, or why there is none. An answer that is being replaced stays, faded. */
export function Outcome<T>(props: { answer: Answer<T>; children(value: T): ComponentChildren }): VNode {
  const { value, error, isPending } = props.answer;
  return (
    <div class="outcome" aria-busy={isPending} aria-live="polite">
      {error !== undefined && <p class="notice failure">{error[0].toUpperCase() + error.slice(1)}</p>}
      {value !== undefined && props.children(value)}
      {isPending && value === undefined && error === undefined && <p class="notice waiting">Loading…</p>}
    </div>
  );
}

/** An analysis or a marked form, with its tags and boundaries set apart from its letters. */
export function Tagged({ text }: { text: string }): VNode {
  const pieces = text.split(/(<[^<>\s]+>|\+?\{[^{}\s]*\}|\+)/);
  return (
    <span class="tagged">
      {text === "" ? <i>∅</i> : pieces.map((piece, i) => (i % 2 === 1 ? <i key={i}>{piece}</i> : piece))}
    </span>
  );
}

/** For inputs of words and code, which a browser's English aids would spoil. */
export const UNAIDED = { spellcheck: false, autocomplete: "off", autocapitalize: "off" } as const;
