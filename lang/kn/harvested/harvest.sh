#!/bin/sh
# Makes the tables in this folder anew, and the weights in ../lexicon, from a list of words in rank order.
# The shipped ones come from the Kannada word list of tesseract-ocr/langdata (Apache-2.0).
# rejected.tsv and retagged.tsv keep the verdicts of review. Read any stem that is new after a run.
# Usage: harvest.sh WORDS
set -eu
here=$(dirname "$0")
mlfst() { node "$here/../../../dist/cli/main.js" "$@"; }

for tag in n np eng adj adv v; do echo lemma >"$here/$tag.tsv"; done
mlfst build "$here/.." --only harvest
mlfst harvest -l kn "$1" --reject "$here/rejected.tsv" --retag "$here/retagged.tsv" --evidence 2 -o "$here/{tag}.tsv"
mlfst build "$here/.." --only
mlfst harvest -l kn "$1" --reweigh "$here"/../lexicon/*.tsv
mlfst build "$here/.."
