#!/bin/sh
# Makes a shipped language's learnt weights and its models of guesses and context anew. docs/readings.md names the data.
# Usage: scripts/learn-readings.sh LANG TEXT [WORDS]
set -eu
root=$(dirname "$0")/..
language=$root/lang/$1
text=$2
words=${3:-}
mlfst() { node "$root/dist/cli/main.js" "$@"; }
learn() {
  task=$1
  shift
  mlfst learn "$task" -l "$language" "$text" "$@" \
    --labels "$language/training/words.tsv" --labels "$language/training/in-context.tsv"
  # Each step learns from a build that has the steps before it.
  mlfst build "$language" --only open
}

learn weights ${words:+--words "$words"}
learn guesses ${words:+--words "$words"} -o "$language/resources/guesses.model"
learn context -o "$language/resources/context.model"
mlfst learn eval -l "$language" "$text" --labels "$language/training/held-out.tsv"
