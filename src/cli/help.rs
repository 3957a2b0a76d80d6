//! The text around the options, for `--help` and the man pages. An unindented line that ends in a
//! colon is a heading, and indented lines are shown as they are.

use clap::Command;

struct Page {
    examples: &'static str,
    description: &'static str,
    formats: &'static str,
}

const EXIT_STATUS: &str = "\
Exit status:
  0  done, or the reader closed the pipe
  1  bad data, or a file cannot be read or written
  2  bad usage";

const FILTER: Page = Page {
    examples: "\
Examples:
  printf 'a,b\\nb,c\\n' | treematch --alg growing23
  treematch --emit matching --stats edges.csv
  tail -f replies.log | treematch --alg thrifty --window 100000",
    description: "\
Reads one edge per line, as u,v or u,v,w, and decides at once whether to match it. It may later
dispose of a matched edge. Each algorithm guarantees a share of the best matching after every edge,
in expectation, provided that the input does not react to the output.

A stream is growing if every edge has at least one new end. The delimiter, header, encoding and
gzip are detected for each file, and a doubtful guess is noted on standard error. Bad input stops
the run with its line number, after all earlier decisions are written.",
    formats: "\
Output:
  events     event,step,u,v[,w]   match,1,a,b  dispose,2,a,b  (default)
  matching   u,v[,w]              the edges that stay matched
  fractions  event,step,u,v,x     fraction,2,a,b,1/3  (chance of a match)
  duals      vertex,dual          a,1/3  (a proof of the guarantee)
  summary    one JSON object: algorithm, seed, edges, vertices, skipped,
             matches, disposals, size, value, expected

step counts accepted edges from 1, and a step's disposals come before its match. Only weighted
algorithms read and write w. JSON Lines has the column names as keys. Under --window, a label that
returns after it was forgotten is a new vertex.",
};

const OPT: Page = Page {
    examples: "\
Examples:
  treematch opt edges.csv
  treematch gen comb -n 99 | treematch opt --emit summary",
    description: "\
Finds a best matching of a forest in linear time: by weight if there are weights, otherwise by
size. A cycle is an error.",
    formats: "\
Output:
  matching  u,v[,w], in the order of the input
  summary   one JSON object: edges, vertices, skipped, size, value",
};

const VERIFY: Page = Page {
    examples: "\
Examples:
  treematch edges.csv | treematch verify edges.csv -
  treematch verify --alg growing23 --skip-invalid edges.csv events.jsonl",
    description: "\
Replays an event log from any program. The matched edges must always form a matching, an edge may
be matched only as it arrives, and disposed of only while it is matched. The first violation is
named, with status 1. The input options apply to EDGES.",
    formats: "\
Formats:
  log     event,step,u,v[,w], as CSV with or without a header, or JSON Lines
  output  one JSON object: edges, events, measure, size, value, optimum, ratio

The measure is weight if the log has weights, otherwise size. The optimum and the ratio are null
unless the edges form a forest.",
};

const COMPARE: Page = Page {
    examples: "\
Examples:
  treematch compare edges.csv
  treematch gen comb -n 1000 | treematch compare --plot comb.svg",
    description: "\
Runs every algorithm that fits the input, in one pass, and says why the others do not. The values
are exact means over the coins, except that epstein is an estimate. A graph with cycles gets values
but no optimum and no plot.",
    formats: "\
Output:
  algorithm,expected,optimum,ratio,guarantee,disposals

Weighted algorithms are measured by weight and the others by size. disposals is a mean too. An
estimate has ~ in the table and \"estimate\":true in JSON Lines. With --format, remarks go to
standard error.",
};

const GEN: Page = Page {
    examples: "\
Examples:
  treematch gen random -n 1000000 --seed 1 > tree.csv
  treematch gen hard-mcm -n 2000 --against thrifty | treematch compare",
    description: "\
Writes a growing tree as a stream. Only --shuffle, preferential and hard-mcm take memory that grows
with N. A size at which the weights would overflow is refused.",
    formats: "\
Output:
  parent,child[,w] with no header; the root is 0, and edge i brings vertex i",
};

const DRAW: Page = Page {
    examples: "\
Examples:
  treematch draw --alg growing23 --seed 1 edges.csv | dot -Tsvg > tree.svg",
    description: "Runs an algorithm, and draws the graph as it stands at the end.",
    formats: "\
Output:
  Graphviz DOT: matched edges bold, disposed ones dashed, the rest gray

Each edge is labelled with its fraction, and with its weight under a weighted algorithm.",
};

const COMPLETIONS: Page = Page {
    examples: "\
Examples:
  source <(treematch completions bash)
  treematch completions fish > ~/.config/fish/completions/treematch.fish",
    description: "Writes a script that lets a shell complete the commands and options of treematch.",
    formats: "\
Output:
  a script in the language of the shell",
};

pub(super) fn attach(command: Command) -> Command {
    let pages = [
        ("opt", OPT),
        ("verify", VERIFY),
        ("compare", COMPARE),
        ("gen", GEN),
        ("draw", DRAW),
        ("completions", COMPLETIONS),
    ];
    pages
        .into_iter()
        .fold(FILTER.attach(command), |command, (name, page)| command.mut_subcommand(name, |sub| page.attach(sub)))
}

impl Page {
    fn attach(&self, command: Command) -> Command {
        command
            .before_long_help(unwrapped(self.examples))
            .long_about(unwrapped(self.description))
            .after_long_help(unwrapped(&format!("{}\n\n{EXIT_STATUS}", self.formats)))
    }
}

/// Puts each paragraph of prose on one line, for the terminal to wrap at its own width.
fn unwrapped(text: &str) -> String {
    let paragraph = |text: &str| if text.contains("\n  ") { text.to_owned() } else { text.replace('\n', " ") };
    text.split("\n\n").map(paragraph).collect::<Vec<_>>().join("\n\n")
}
