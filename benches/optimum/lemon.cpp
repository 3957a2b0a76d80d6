// Solves lines of "u v w" from standard input with LEMON, and prints the total and the seconds that
// the solving took. With --costs it seeks the most pairs at the least total.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <tuple>
#include <vector>

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;
using Clock = std::chrono::steady_clock;

template <class Solver>
void report(Solver solver, const Graph& graph, const Weights& given, Clock::time_point start) {
  solver.run();
  const std::chrono::duration<double> taken = Clock::now() - start;
  long long total = 0;
  for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) {
    if (solver.matching(edge)) total += given[edge];
  }
  std::cout << total << ' ' << taken.count() << '\n';
}

int main(int argc, char**) {
  std::ios::sync_with_stdio(false);
  std::vector<std::tuple<int, int, long long>> lines;
  int u, v;
  for (long long w; std::cin >> u >> v >> w;) lines.emplace_back(u, v, w);
  // LEMON is faster on sorted edges.
  std::sort(lines.begin(), lines.end());

  Graph graph;
  Weights given(graph);
  long long heaviest = 0;
  for (const auto& [from, to, weight] : lines) {
    while (graph.maxNodeId() < std::max(from, to)) graph.addNode();
    given[graph.addEdge(Graph::nodeFromId(from), Graph::nodeFromId(to))] = weight;
    heaviest = std::max(heaviest, weight);
  }
  const bool has_costs = argc > 1;
  const long long bonus = heaviest * graph.nodeNum();
  Weights weights(graph);
  for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) {
    weights[edge] = has_costs ? bonus - given[edge] : given[edge];
  }

  const auto start = Clock::now();
  if (heaviest == 1) {
    report(lemon::MaxMatching<Graph>(graph), graph, given, start);
  } else {
    report(lemon::MaxWeightedMatching<Graph, Weights>(graph, weights), graph, given, start);
  }
}
