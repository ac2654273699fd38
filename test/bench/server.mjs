// Loads the HTTP API on the loopback interface, against a server that it starts itself.
// usage: node test/bench/server.mjs [SECONDS_A_ROUND] [ROUNDS]
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { fileURLToPath } from "node:url";
import { loadLanguage } from "../../dist/index.js";
import { frequenciesOf } from "../../dist/morphology/word-frequencies.js";
import { Random } from "../../dist/random.js";
import { PathWalker } from "../../dist/workbench/sample.js";

const CONNECTIONS = 50;
const MAX_REQUESTS_A_ROUND = 500_000;
const [seconds = 5, rounds = 4] = process.argv.slice(2).map(Number);
if (!(seconds > 0 && seconds <= 60 && rounds >= 1 && rounds <= 20)) throw new Error("at most 60 seconds and 20 rounds");

// Real words, and many of them, so that no cache hides the work: those of random paths that the corpus has too.
const random = new Random(1);
const language = loadLanguage("ml");
const drawn = new PathWalker(language.analyzer.tables).sample(200_000, random);
const pairs = drawn.filter(({ surface }) => surface.length > 3 && frequenciesOf(language).cost(surface) < Infinity);
const pick = () => pairs[random.below(pairs.length)];
const sentence = () => Array.from({ length: 10 }, () => pick().surface).join(" ");
const swapped = (word) => word.slice(0, -2) + word.at(-1) + word.at(-2);

const LOADS = [
  ["analyze, 1 word", "analyze", () => ({ items: [pick().surface] })],
  ["analyze, 10 words", "analyze", () => ({ text: sentence() })],
  ["generate", "generate", () => ({ items: [pick().analysis] })],
  ["split", "split", () => ({ items: [pick().surface] })],
  ["segment", "segment", () => ({ items: [pick().surface] })],
  ["spell, 10 words, no suggestions", "spell", () => ({ text: sentence(), suggestions: 0 })],
  ["spell, 1 typo", "spell", () => ({ items: [swapped(pick().surface)] })],
  ["number", "number", () => ({ items: [String(random.below(1e9))] })],
  ["entities, 10 words", "entities", () => ({ text: sentence() })],
];

const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const server = spawn(process.execPath, [main, "serve", "-l", "ml", "--port", "0"]);
process.on("exit", () => server.kill());
const [greeting] = await once(server.stderr, "data");
const port = /127\.0\.0\.1:(\d+)/.exec(greeting)?.[1];
if (!port) throw new Error(`the server did not start: ${greeting}`);
server.stderr.pipe(process.stderr);
const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });

function post(route, body) {
  return new Promise((resolve) => {
    const options = { host: "127.0.0.1", port, path: `/api/${route}`, method: "POST", agent, timeout: 30_000 };
    const sent = request(options, (response) =>
      response.resume().on("end", () => resolve(response.statusCode === 200)),
    );
    sent.on("error", () => resolve(false)).on("timeout", () => sent.destroy());
    sent.end(JSON.stringify({ language: "ml", ...body }));
  });
}

let failed = false;
async function round(name, duration, next) {
  const times = [];
  let errors = 0;
  const start = performance.now();
  const connection = async () => {
    while (performance.now() - start < 1000 * duration && times.length < MAX_REQUESTS_A_ROUND) {
      const [, route, body] = next();
      const sentAt = performance.now();
      if (!(await post(route, body()))) errors++;
      times.push(performance.now() - sentAt);
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  const rate = (1000 * times.length) / (performance.now() - start);
  const [median, p99] = percentiles(times);
  const megabytes = execFileSync("ps", ["-o", "rss=", "-p", String(server.pid)], { encoding: "utf8" }) / 1024;
  console.log([name, rate.toFixed(0), median, p99, errors, megabytes.toFixed(0)].join("\t"));
  failed ||= errors > 0;
}

/** One client sends the heaviest requests that are allowed, one after another, while another asks for single words. */
async function beside(name, route, body) {
  const times = [];
  const end = performance.now() + 1000 * seconds;
  let isBusy = true;
  const heavy = (async () => {
    do if (!(await post(route, body()))) failed = true;
    while (performance.now() < end);
    isBusy = false;
  })();
  while (isBusy && times.length < MAX_REQUESTS_A_ROUND) {
    const sentAt = performance.now();
    if (!(await post("analyze", { items: [pick().surface] }))) failed = true;
    times.push(performance.now() - sentAt);
  }
  await heavy;
  console.log([`1 word beside ${name}`, "", ...percentiles(times)].join("\t"));
}

function percentiles(times) {
  times.sort((a, b) => a - b);
  return [0.5, 0.99].map((share) => times[Math.floor(share * times.length)].toFixed(1));
}

const joined = (length) =>
  Array.from({ length }, () => pick().surface)
    .join("")
    .slice(0, length);
const many = (length, make) => Array.from({ length }, make);
const HEAVIEST = [
  ["entities, 20,000 letters with no space", "entities", () => ({ text: joined(20_000), guess: true })],
  ["segment, 100 results of 90 letters", "segment", () => ({ items: many(10, () => joined(90)), maxResults: 100 })],
  ["spell, 300 typos", "spell", () => ({ items: many(300, () => swapped(pick().surface)) })],
  ["analyze, guessing at 300 letters", "analyze", () => ({ items: many(200, () => joined(300)), guess: true })],
];

const any = () => LOADS[random.below(LOADS.length)];
console.log(`# ${CONNECTIONS} connections, ${pairs.length} different words, ${seconds} s a round`);
console.log("load\trequests/s\tmedian ms\tp99 ms\terrors\tserver MB");
await round("warm-up", seconds, any);
for (const load of LOADS) await round(load[0], seconds, () => load);
for (const heavy of HEAVIEST) await beside(...heavy);
for (let i = 1; i <= rounds; i++) await round(`all of them, round ${i}`, seconds, any);
process.exit(failed ? 1 : 0);
