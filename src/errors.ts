/** A place in a file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

/** A user's text, cut short for a message. */
export const shortened = (text: string): string => (text.length > 40 ? `${text.slice(0, 40)}…` : text);

/** A fault in what the user gave us. The command line prints its message without a stack trace and exits with 2. */
export class InputError extends Error {
  override name = "InputError";

  constructor(
    readonly reason: string,
    readonly place?: Place,
  ) {
    super(place ? `${formatPlace(place)}: ${reason}` : reason);
  }

  /** What the command line prints. */
  report(): string {
    return `${this.place ? `${formatPlace(this.place)}: ` : ""}error: ${this.reason}`;
  }
}
