#!/bin/sh
# Shards lines of `tree,u,v` by tree over GNU parallel, one treematch for each shard.
#
#     examples/shard_parallel.sh SHARDS SEED [TREEMATCH OPTIONS]... < edges.csv
#
# Shard k, from 1, runs with the seed SEED + k. For weights, set COLUMNS_TO_READ=2,3,4.
set -eu
shards=$1 seed=$2
shift 2

# parallel's own --shard hashes a long key differently in each run. So the trees take turns at the
# shards, in their order of arrival, and --bin sends each line to the job with that number. It does
# not always keep their order, so the lines are numbered too, and each job sorts its own.
job='LC_ALL=C sort -t, -k2,2n | cut -d, -f3- | treematch "$@"'
LC_ALL=C awk -F, -v shards="$shards" '!($1 in shard) { shard[$1] = trees++ % shards + 1 }
    { printf "%d,%.0f,%s\n", shard[$1], NR, $0 }' |
    parallel --pipe --bin 1 --colsep , --jobs "$shards" --line-buffer --quote \
        sh -c "$job" sh --delimiter , --no-header --comment '' --columns "${COLUMNS_TO_READ:-2,3}" \
        --seed "{= \$_ = $seed + slot() =}" "$@"
