// Learns from a long list in parts, each with a chain of its own, and keeps what their models agree on. In one chain over
// many words, a stem with its suffix recurs so often that it is remembered whole, and the model stops cutting there.
// Dealt into parts, a stem's words are as sparse as in a short list, and time grows only with the number of parts.

import type { Random } from "../../random.js";
import type { StoredArray } from "../../runtime/container.js";
import type { Corpus } from "../corpus.js";
import { type Network, NetworkBuilder, pieceOf } from "../network.js";
import type { Sampler, SweepReport, Tally } from "../sampler.js";
import type { Grammar } from "./expansion.js";
import { AdaptorSampler } from "./sampler.js";

export class Ensemble implements Sampler {
  private readonly chains: AdaptorSampler[];

  /** Every part has all the words whose boundaries are known. */
  constructor(grammar: Grammar, corpus: Corpus, random: Random, parts: number) {
    const order = Int32Array.from(corpus.words.keys());
    random.shuffle(order);
    this.chains = Array.from({ length: parts }, (_, part) => {
      const words = corpus.words.filter(({ cuts }, w) => cuts || order[w] % parts === part);
      const encode = (text: string): number[] => corpus.encode(text);
      return new AdaptorSampler(grammar, { alphabet: corpus.alphabet, words, encode }, random);
    });
  }

  initialize(): string[] {
    return [...new Set(this.chains.flatMap((chain) => chain.initialize()))];
  }

  sweep(): SweepReport {
    const reports = this.chains.map((chain) => chain.sweep());
    const sum = (value: (report: SweepReport) => number): number => reports.reduce((all, one) => all + value(one), 0);
    return {
      logLikelihood: sum((report) => report.logLikelihood),
      acceptance: sum((report) => report.acceptance) / reports.length,
      restaurants: reports[0].restaurants.map(({ name }, r) => ({
        name,
        discount: sum(({ restaurants }) => restaurants[r].discount) / reports.length,
        concentration: sum(({ restaurants }) => restaurants[r].concentration) / reports.length,
        customers: sum(({ restaurants }) => restaurants[r].customers),
        tables: sum(({ restaurants }) => restaurants[r].tables),
      })),
    };
  }

  tally(add: (name: string, amount: number) => void): void {
    this.chains.forEach((chain, part) => chain.tally((name, amount) => add(`${part}:${name}`, amount)));
  }

  /**
   * The chains' networks have the same states, so they are combined arc by arc. Each chain remembers some stretches whole
   * by chance, and all together would remember too many, so an arc gets the mean of the lower half of its probabilities.
   */
  network(means: Tally): Network {
    const arcs = new Map<string, Float64Array>();
    const { length } = this.chains;
    let states = 0;
    this.chains.forEach((chain, part) => {
      const network = chain.network(new Map(ofPart(means, part)));
      states = network.firstArc.length - 1;
      for (let state = 0; state < states; state++) {
        for (let arc = network.firstArc[state]; arc < network.firstArc[state + 1]; arc++) {
          const key = [state, network.targets[arc], ...pieceOf(network, network.pieces[arc])].join();
          if (!arcs.has(key)) arcs.set(key, new Float64Array(length));
          arcs.get(key)![part] += network.probabilities[arc];
        }
      }
    });
    const builder = new NetworkBuilder();
    for (const [key, probabilities] of arcs) {
      const lower = probabilities.sort().subarray(0, Math.floor(length / 2) + 1);
      const probability = lower.reduce((sum, each) => sum + each) / lower.length;
      if (probability === 0) continue;
      const [from, to, ...piece] = key.split(",").map(Number);
      builder.add(from, to, piece, probability);
    }
    return builder.build(states);
  }

  save(): Record<string, StoredArray> {
    return Object.fromEntries(
      this.chains.flatMap((chain, part) =>
        Object.entries(chain.save()).map(([name, array]) => [`${part}:${name}`, array]),
      ),
    );
  }

  restore(saved: Record<string, StoredArray>): void {
    this.chains.forEach((chain, part) => chain.restore(Object.fromEntries(ofPart(Object.entries(saved), part))));
  }
}

function* ofPart<Value>(named: Iterable<[string, Value]>, part: number): Generator<[string, Value]> {
  const prefix = `${part}:`;
  for (const [name, value] of named) if (name.startsWith(prefix)) yield [name.slice(prefix.length), value];
}
