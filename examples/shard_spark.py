#!/usr/bin/env python3
"""Shards lines of `tree,u,v` by tree over Spark's RDD.pipe, one treematch for each partition.

    examples/shard_spark.py FILE SHARDS SEED [TREEMATCH OPTIONS]...

Shard k, from 1, runs with the seed SEED + k. For weights, set COLUMNS_TO_READ=2,3,4. This uses a
local master on loopback and prints the result; on a cluster, install treematch on every worker and
end with saveAsTextFile.
"""

import itertools
import os
import shlex
import sys
import zlib

from pyspark import SparkConf, SparkContext


def match_shards(lines, shards, seed, options):
    """Returns the lines that treematch writes for each shard of the RDD `lines`."""
    columns = os.environ.get("COLUMNS_TO_READ", "2,3")
    treematch = ["treematch", "--delimiter", ",", "--no-header", "--comment", "", "--columns", columns, *options]
    # Every partition runs the same command, so each one's seed travels as its first line.
    command = ["sh", "-c", 'read -r seed && exec "$@" --seed "$seed"', "sh", *treematch]
    return (
        lines.zipWithIndex()
        # A shuffle loses the order of arrival. Sorting by line number brings it back.
        .map(lambda numbered: ((numbered[1], numbered[0].split(",", 1)[0]), numbered[0]))
        .repartitionAndSortWithinPartitions(shards, lambda key: zlib.crc32(key[1].encode()))
        .values()
        .mapPartitionsWithIndex(lambda index, rows: itertools.chain([str(seed + index + 1)], rows))
        .pipe(shlex.join(command), env={"PATH": os.environ["PATH"]}, checkCode=True)
    )


def main():
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    path, shards, seed, *options = sys.argv[1:]
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    settings = {"spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1", "spark.ui.enabled": "false"}
    settings["spark.ui.showConsoleProgress"] = "false"
    conf = SparkConf().setMaster("local[*]").setAppName("treematch").setAll(settings.items())
    with SparkContext(conf=conf) as spark:
        for line in match_shards(spark.textFile(path), int(shards), int(seed), options).toLocalIterator():
            print(line)


if __name__ == "__main__":
    main()
