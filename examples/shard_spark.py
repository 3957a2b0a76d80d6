#!/usr/bin/env python3
"""Shards lines of `tree,u,v` by tree over Spark, one treematch for each partition.

    examples/shard_spark.py FILE SHARDS SEED [TREEMATCH OPTIONS]...

Shard k, from 1, runs with the seed SEED + k. For weights, set COLUMNS_TO_READ=2,3,4. This uses a
local master on loopback and prints the result; on a cluster, install treematch on every worker and
write the lines from there. Lines stay bytes throughout: textFile and RDD.pipe would replace those
that are not UTF-8, which can make two labels into one.
"""

import os
import subprocess
import sys
import threading
import zlib

from pyspark import SparkConf
from pyspark.sql import SparkSession


def pipe(command, lines):
    """Yields the lines that `command` writes for `lines`, and fails if it does."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        errors = []

        def feed():
            try:
                with process.stdin:
                    process.stdin.writelines(line + b"\n" for line in lines)
            except Exception as error:
                errors.append(error)

        feeder = threading.Thread(target=feed)
        feeder.start()
        yield from process.stdout
        feeder.join()
    if process.returncode != 0 or errors:
        raise RuntimeError(f"treematch ended with status {process.returncode}", *errors)


def match_shards(lines, shards, seed, options):
    """Returns the lines that treematch writes for each shard of `lines`, an RDD of bytes."""
    columns = os.environ.get("COLUMNS_TO_READ", "2,3")
    treematch = [
        "treematch",
        "--delimiter",
        ",",
        "--no-header",
        "--comment",
        "",
        "--columns",
        columns,
        *options,
    ]
    return (
        lines.zipWithIndex()
        # A shuffle loses the order of arrival. Sorting by line number brings it back.
        .map(lambda numbered: ((numbered[1], numbered[0].split(b",", 1)[0]), numbered[0]))
        .repartitionAndSortWithinPartitions(shards, lambda key: zlib.crc32(key[1]))
        .values()
        .mapPartitionsWithIndex(
            lambda index, rows: pipe([*treematch, "--seed", str(seed + index + 1)], rows)
        )
    )


def main():
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    path, shards, seed, *options = sys.argv[1:]
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
    }
    settings["spark.ui.showConsoleProgress"] = "false"
    conf = SparkConf().setMaster("local[*]").setAppName("treematch").setAll(settings.items())
    with SparkSession.builder.config(conf=conf).getOrCreate() as spark:
        # A column of text holds the bytes of the file, and the cast hands them over undecoded.
        lines = (
            spark.read.text(path)
            .selectExpr("cast(value as binary)")
            .rdd.map(lambda row: bytes(row[0]))
        )
        sys.stdout.buffer.writelines(
            match_shards(lines, int(shards), int(seed), options).toLocalIterator()
        )


if __name__ == "__main__":
    main()
