import { once } from "node:events";
import pc from "picocolors";
import { formatPlace, type Place } from "../../errors.js";

export const EXIT_FINDING = 1;
export const EXIT_BAD_INPUT = 2;

const wantsColour = (stream: NodeJS.WriteStream): boolean => stream.isTTY === true && stream.hasColors();

/** Colours for standard output and for standard error; plain when that stream is not a terminal. */
export const colour: ReturnType<typeof pc.createColors> = pc.createColors(wantsColour(process.stdout));
export const messageColour: ReturnType<typeof pc.createColors> = pc.createColors(wantsColour(process.stderr));

/** Writes to standard output, waiting for a slow reader so that memory stays flat. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

let progressShown = false;

/** Shows one line of progress in place, on a terminal only. Without text, clears it. */
export function progress(text: string = ""): void {
  if (!process.stderr.isTTY || (text === "" && !progressShown)) return;
  process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  progressShown = text !== "";
}

/** Writes a line to standard error. */
export function tell(message: string): void {
  progress();
  process.stderr.write(`${message}\n`);
}

export function warn(message: string, place?: Place): void {
  tell(highlight(`${place ? `${formatPlace(place)}: ` : ""}warning: ${message}`));
}

/** Colours the severities and carets of a message for standard error. */
export function highlight(message: string): string {
  return message.replace(/(?<=^|: )(?:error|warning)(?=: )|(?<=^\s+)\^+$/gm, (word) =>
    word === "warning" ? messageColour.yellow(word) : messageColour.red(word),
  );
}
