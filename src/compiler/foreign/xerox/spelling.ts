// Cuts the strings of lexc entries into symbols, by the longest declared symbol at each place.
import type { XeroxDialect } from "../../../dsl/endings.js";
import { EPSILON } from "../../../fst/labels.js";

/** Stands for a 0 without its %, which no source can hold. */
const ZERO = "\0";
/** What HFST declares by itself. */
const PREDEFINED = { "@0@": "", "@_EPSILON_SYMBOL_@": "", "@ZERO@": "0" };

interface Node {
  next?: Map<number, Node>;
  /** The symbol that ends here. */
  text?: string;
  symbol?: number;
}

const withoutEscapes = (written: string): string =>
  /[%0]/.test(written) ? written.replace(/%([^])|0/g, (_, escaped?: string) => escaped ?? ZERO) : written;

export class Speller {
  /** The multi-character symbols, as lookup will show them. */
  readonly declared: string[] = [];
  /** The symbols that entries have used. */
  readonly used: Set<number> = new Set();
  private readonly root: Node = {};
  private readonly letters = new Map<number, number>();
  private readonly zeroIsDigit: boolean;

  constructor(
    declarations: string[],
    dialect: XeroxDialect,
    private readonly intern: (text: string) => number,
  ) {
    // Inside a declared symbol, HFST reads 0 as the digit. foma tells it from %0, and leaves it out of the name.
    this.zeroIsDigit = dialect === "hfst";
    for (const written of declarations) {
      const key = withoutEscapes(written);
      const text = key.replaceAll(ZERO, this.zeroIsDigit ? "0" : "");
      if (key !== ZERO) this.declared.push(this.add(key, text));
    }
    if (dialect === "hfst") for (const [key, text] of Object.entries(PREDEFINED)) this.add(key, text);
  }

  /** A lone 0 is EPSILON, which keeps its place so that the two sides line up. */
  symbolsOf(written: string): number[] {
    const text = withoutEscapes(written);
    const symbols: number[] = [];
    for (let at = 0; at < text.length;) {
      let longest: Node | undefined;
      let end = at;
      for (
        let node: Node | undefined = this.root, i = at;
        i < text.length && (node = node.next?.get(this.codeAt(text, i++)));
      )
        if (node.text !== undefined) [longest, end] = [node, i];
      if (longest) symbols.push((longest.symbol ??= this.use(longest.text!)));
      else {
        const code = text.codePointAt(at)!;
        end = at + (code > 0xffff ? 2 : 1);
        symbols.push(
          code === 0
            ? EPSILON
            : (this.letters.get(code) ?? this.letters.set(code, this.use(text.slice(at, end))).get(code)!),
        );
      }
      at = end;
    }
    return symbols;
  }

  private use(text: string): number {
    const symbol = this.intern(text);
    this.used.add(symbol);
    return symbol;
  }

  private codeAt(text: string, at: number): number {
    return text.charCodeAt(at) || (this.zeroIsDigit ? 48 : 0);
  }

  private add(key: string, text: string): string {
    let node = this.root;
    for (let i = 0; i < key.length; i++) {
      const next = (node.next ??= new Map());
      node = next.get(this.codeAt(key, i)) ?? next.set(this.codeAt(key, i), {}).get(this.codeAt(key, i))!;
    }
    return (node.text = text);
  }
}
