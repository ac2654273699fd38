// Groups stems, and the affixes that others follow, into paradigms by what comes next. It is a mixture of multinomials
// fitted by EM, and then made exact enough for a grammar: a paradigm takes an affix or does not, and a morph that one
// paradigm cannot account for is given a second or third.

import type { Random } from "../../random.js";
import { addTo } from "../sampler.js";

export interface Paradigms<Host, Follower> {
  /** What each paradigm may be followed by, commonest first. The paradigm with most morphs comes first. */
  followers: Follower[][];
  classesOf: Map<Host, number[]>;
}

const ROUNDS = 15;
/** An affix has far more words than a stem, and must not make a paradigm by itself. */
const MAX_EVIDENCE = 30;
/** A paradigm takes what follows it this often. */
const MIN_SHARE = 0.004;
const MAX_CLASSES = 3;

/** Every follower of a host that is `required` is allowed, in as many paradigms as that takes. */
export function findParadigms<Host, Follower>(
  seen: Map<Host, Map<Follower, number>>,
  size: number,
  required: (host: Host) => boolean,
  random: Random,
): Paradigms<Host, Follower> {
  const hosts = [...seen].map(([host, followers]) => {
    const scale = Math.min(1, MAX_EVIDENCE / sum(followers.values()));
    return { host, followers, scale, shares: Array.from({ length: size }, () => random.next()) };
  });
  let counts: Map<Follower, number>[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    counts = Array.from({ length: size }, () => new Map<Follower, number>());
    const members = new Array<number>(size).fill(1);
    for (const { followers, scale, shares } of hosts) {
      shares.forEach((share, k) => {
        members[k] += share;
        if (share > 1e-3) for (const [follower, count] of followers) addTo(counts[k], follower, share * scale * count);
      });
    }
    const totals = counts.map((paradigm) => sum(paradigm.values()) + 1);
    for (const host of hosts) {
      const fits = counts.map((paradigm, k) => {
        let fit = Math.log(members[k]);
        for (const [follower, count] of host.followers)
          fit += host.scale * count * Math.log(((paradigm.get(follower) ?? 0) + 0.01) / totals[k]);
        return fit;
      });
      const best = Math.max(...fits);
      const odds = fits.map((fit) => Math.exp(fit - best));
      const all = sum(odds);
      host.shares = odds.map((odd) => odd / all);
    }
  }

  const takes = counts.map((paradigm) => {
    const least = Math.max(0.5, MIN_SHARE * sum(paradigm.values()));
    return new Set(
      [...paradigm].sort((a, b) => b[1] - a[1]).flatMap(([follower, count]) => (count >= least ? [follower] : [])),
    );
  });
  for (const follower of new Set(hosts.flatMap(({ followers }) => [...followers.keys()])))
    takes[indexOfMost(counts.map((paradigm) => paradigm.get(follower) ?? 0))].add(follower);
  const classes = hosts.map(({ host, followers, shares }) => cover(followers, shares, takes, required(host)));

  const members = new Map<number, number>();
  for (const k of classes.flat()) addTo(members, k, 1);
  const order = [...members.keys()].sort((a, b) => members.get(b)! - members.get(a)!);
  const renumbered = (ks: number[]): number[] => ks.map((k) => order.indexOf(k)).sort((a, b) => a - b);
  return {
    followers: order.map((k) => [...takes[k]]),
    classesOf: new Map(hosts.map(({ host }, i) => [host, renumbered(classes[i])])),
  };
}

/** A host's likeliest paradigm, and then those that take most of what is left. */
function cover<Follower>(
  followers: Map<Follower, number>,
  shares: number[],
  takes: Set<Follower>[],
  all: boolean,
): number[] {
  const classes = [indexOfMost(shares)];
  const rare = all ? 0 : MIN_SHARE * 10 * sum(followers.values());
  for (let left = [...followers]; all || classes.length < MAX_CLASSES;) {
    left = left.filter(([follower]) => !takes[classes.at(-1)!].has(follower));
    const gains = takes.map(
      (taken, k) => sum(left.map(([follower, count]) => (taken.has(follower) ? count : 0))) + shares[k] / 2,
    );
    if (Math.floor(Math.max(...gains)) <= rare) break;
    classes.push(indexOfMost(gains));
  }
  return classes;
}

const indexOfMost = (values: number[]): number => values.indexOf(Math.max(...values));

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
