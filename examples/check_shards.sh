#!/bin/sh
# Checks that the shards' expected values add up to that of one process, under both recipes, and that
# a seed repeats.
# Needs treematch, GNU parallel and pyspark.
set -eu
export LC_ALL=C
here=$(dirname "$0")
edges=$(mktemp)
trap 'rm -f "$edges"' EXIT

# Fifty random trees with interleaved edges. growing23 refuses a tree whose edges are out of order.
# The keys have 36 bytes, and some labels differ only in a byte that is not UTF-8.
for tree in $(seq 50); do
    treematch gen random -n 2000 --seed "$tree" |
        awk -F, -v t="$tree" 'function label(v) { return sprintf("t%d-%d%c", t, v / 2, 254 + v % 2) }
            { printf "%d,%08d-0000-4000-8000-000000000000,%s,%s\n", NR, t, label($1), label($2) }'
done | sort -s -t, -k1,1n | cut -d, -f2- >"$edges"

# Reads summaries. Thirds and eighths are whole in 24ths.
total() {
    sed 's/.*"seed":\([0-9]*\),"edges":\([0-9]*\),.*"expected":\(.*\)}/\1 \2 \3/' |
        awk 'seen[$1]++ { exit 1 } { edges += $2; sum += $3 } END { printf "%d edges, expected %.0f/24\n", edges, 24 * sum }'
}

for alg in growing23 forest58; do
    single=$(treematch -q --no-header --columns 2,3 --alg $alg --emit summary "$edges" | total)
    by_parallel=$("$here/shard_parallel.sh" 4 100 --alg $alg --emit summary <"$edges" | total)
    by_spark=$("$here/shard_spark.py" "$edges" 4 100 --alg $alg --emit summary | total)
    printf '%s\n  one process: %s\n  parallel:    %s\n  Spark:       %s\n' $alg "$single" "$by_parallel" "$by_spark"
    if [ "$single" != "$by_parallel" ] || [ "$single" != "$by_spark" ]; then
        echo "the shards do not add up" >&2
        exit 1
    fi
done

for recipe in '"$here/shard_parallel.sh" 4 100 <"$edges"' '"$here/shard_spark.py" "$edges" 4 100'; do
    if [ "$(eval "$recipe" | sort | cksum)" != "$(eval "$recipe" | sort | cksum)" ]; then
        echo "one seed gave two results under $recipe" >&2
        exit 1
    fi
done
echo "a seed repeats under both"
