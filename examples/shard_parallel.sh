#!/bin/sh
# Shards lines of `tree,u,v` by tree over GNU parallel, one treematch for each shard.
#
#     examples/shard_parallel.sh SHARDS SEED [TREEMATCH OPTIONS]... < edges.csv
#
# Shard k, from 1, runs with the seed SEED + k. For weights, set COLUMNS_TO_READ=2,3,4.
set -eu
shards=$1 seed=$2
shift 2

# --shard sends all of a tree's lines to one job, but not always in order. So the lines are numbered
# first, and each job sorts its own.
job='LC_ALL=C sort -t, -k1,1n | cut -d, -f2- | treematch "$@"'
awk '{ print NR "," $0 }' |
    parallel --pipe --shard 2 --colsep , --jobs "$shards" --line-buffer --quote \
        sh -c "$job" sh --delimiter , --no-header --comment '' --columns "${COLUMNS_TO_READ:-2,3}" \
        --seed "{= \$_ = $seed + slot() =}" "$@"
