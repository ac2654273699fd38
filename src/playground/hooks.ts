import { useEffect, useState } from "preact/hooks";

const PAUSE_MS = 120;

export interface Answer<T> {
  value?: T;
  error?: string;
  /** The value, if any, is still that of an earlier question. */
  isPending: boolean;
}

/** Asks once `inputs` have settled, and drops answers that come too late to matter. */
export function useAnswer<T>(ask: () => Promise<T> | undefined, inputs: unknown[]): Answer<T> {
  const [answer, setAnswer] = useState<Omit<Answer<T>, "isPending"> & { inputs?: unknown[] }>({});
  useEffect(() => {
    let isWanted = true;
    const settle = (outcome: typeof answer): unknown => isWanted && setAnswer({ ...outcome, inputs });
    const timer = setTimeout(
      () =>
        Promise.resolve(ask()).then(
          (value) => settle({ value }),
          (error: Error) => settle({ error: error.message }),
        ),
      answer.inputs ? PAUSE_MS : 0,
    );
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, inputs);
  return { ...answer, isPending: !answer.inputs?.every((input, i) => input === inputs[i]) };
}

/** The parameters after the # of the address, which never reach a server. */
export function useAddress(): URLSearchParams {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return new URLSearchParams(hash.slice(1));
}

export const addressOf = (parameters: Record<string, string>): string => `#${new URLSearchParams(parameters)}`;
