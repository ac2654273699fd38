#!/bin/sh
# Makes the tables in this folder anew, and the weights in ../lexicon, from a list of word counts.
# rejected.tsv and retagged.tsv hold the decisions of review. A stem that was not there before is unread.
# Usage: harvest.sh COUNTS
set -eu
counts=$1
here=$(dirname "$0")
language=$here/..
mlfst() { node "$language/../../dist/cli/main.js" "$@"; }
harvest() {
  mlfst build "$language" --only harvest
  mlfst harvest -l ml "$counts" --reject "$here/rejected.tsv" --retag "$here/retagged.tsv" --evidence 0 "$@"
}

for table in frequent-n frequent-np frequent-eng rare-n rare-np rare-eng verbs; do
  echo lemma >"$here/$table.tsv"
done

# Each round leaves less to explain, so compounds of earlier stems are not listed again.
harvest --only n np eng --min-count 20 -o "$here/frequent-{tag}.tsv"
harvest --only v --min-count 8 -o "$here/verbs.tsv"
harvest --only n np eng --min-forms 3 -o "$here/rare-{tag}.tsv"
harvest --reweigh "$language"/lexicon/*.tsv
mlfst build "$language"
