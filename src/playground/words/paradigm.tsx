import type { VNode } from "preact";
import type { ParadigmTable } from "../../workbench/paradigm/paradigm.js";
import { Outcome } from "../controls.js";
import { useAnswer } from "../hooks.js";
import { ask, glossOf, type ToolProps } from "./tool.js";

export function Paradigm({ language, text, use }: ToolProps): VNode {
  const lemma = text.trim();
  const answer = useAnswer(() => (lemma ? ask(language, "paradigm", lemma) : undefined), [lemma]);
  return (
    <Outcome answer={answer}>
      {({ tables, truncated }) => (
        <>
          {tables.map((table) => (
            <Table key={table.title} table={table} language={language} use={use} />
          ))}
          {tables.length === 0 && (
            <p class="notice">The lexicon has no such lemma. Analyse a word to find its lemma.</p>
          )}
          {truncated && <p class="notice">These are the simplest forms. Choose one to see what can follow it.</p>}
        </>
      )}
    </Outcome>
  );
}

function Table({ table, language, use }: Omit<ToolProps, "text"> & { table: ParadigmTable }): VNode {
  const { title, columns, rows } = table;
  const inWords = (tags: string): string =>
    Array.from(tags.matchAll(/<([^<>]+)>/g), (match) => glossOf(language, match[1])).join(", ") || "plain";
  return (
    <div class="paradigm">
      <table>
        <caption>
          <b lang={language.code}>{title.replace(/<[^<>]+>/g, " ")}</b> {inWords(title)}
        </caption>
        <thead hidden={columns.length < 2}>
          <tr>
            <td />
            {columns.map((column) => (
              <th key={column} scope="col">
                {inWords(column)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ heading, cells }, i) => (
            <tr key={i}>
              <th scope="row">{inWords(heading)}</th>
              {cells.map((cell, j) => (
                <td key={j} lang={language.code}>
                  {cell && (
                    <button title={cell.analysis} onClick={() => use("paradigm", cell.analysis)}>
                      {cell.forms[0]}
                      {cell.forms.length > 1 && <small>{cell.forms.slice(1).join(", ")}</small>}
                    </button>
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
