#!/bin/sh
# Shards records of `tree,u,v` by tree over GNU parallel, one treematch for each shard.
#
#     examples/shard_parallel.sh SHARDS SEED [TREEMATCH OPTIONS]... < edges.csv
#
# Shard k, from 1, runs with the seed SEED + k. For weights, set COLUMNS_TO_READ=2,3,4.
set -eu
# With a zero in front, a number would be read as octal.
decimal() { printf '%s\n' "$1" | sed 's/^0*\(.\)/\1/'; }
shards=$(decimal "$1") seed=$(decimal "$2")
shift 2
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

# The trees take turns at the shards, in their order of arrival, so that a seed repeats. A record goes
# on over its line end for as long as a quoted field is open.
LC_ALL=C FOLDER=$folder awk -v shards="$shards" '
    BEGIN { for (k = 1; k <= shards; k++) printf "" > (ENVIRON["FOLDER"] "/" k) }
    {
        record = $0
        while (record ~ /^([ \t]*("([^"]|"")*"[ \t]*|[^", \t][^,]*)?,)*[ \t]*"([^"]|"")*$/ && (getline more) > 0)
            record = record "\n" more
        tree = match(record, /^"([^"]|"")*"/) ? substr(record, 2, RLENGTH - 2) : substr(record, 1, index(record, ",") - 1)
        if (!(tree in shard)) shard[tree] = trees++ % shards + 1
        print record > (ENVIRON["FOLDER"] "/" shard[tree])
    }'

job='shard=$1; shift; exec treematch "$@" < "$FOLDER/$shard"'
seq "$shards" | FOLDER=$folder parallel --jobs "$shards" --keep-order --quote \
    sh -c "$job" sh {} --delimiter , --no-header --comment '' --columns "${COLUMNS_TO_READ:-2,3}" \
    --seed "{= \$_ += $seed =}" "$@"
