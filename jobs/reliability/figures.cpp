#include "jobs/reliability/figures.hpp"

#include "jobs/reliability/question.hpp"

namespace coppice::reliability {
namespace {

constexpr std::size_t most_links = 50'000;

io::GraphDrawing draw_network(const Question& question, const io::Table* importance) {
  const Network& network = question.network;
  io::GraphDrawing graph;
  graph.title = importance != nullptr ? "Links by importance" : "Network";
  for (const Network::Node& node : network.nodes)
    graph.nodes.push_back(node.label.empty() ? node.id : node.label);
  for (const Network::Link& link : network.links) graph.ends.insert(graph.ends.end(), {link.from, link.to});
  if (question.terminals.size() < network.nodes.size()) graph.marked = question.terminals;
  graph.caption = graph.marked.empty() ? "" : "The squares are the terminals. ";
  if (importance == nullptr) {
    graph.caption += "With --importance, the links are coloured by how much they matter.";
    return graph;
  }
  graph.caption += "A link's importance is the reliability if it works, less that if it fails.";
  graph.value_label = "importance (probability)";
  graph.values.resize(network.links.size());
  for (std::size_t row = 0; row < importance->rows(); ++row) {
    graph.values.at(static_cast<std::size_t>(importance->at<double>("link", row)) - 1) =
        importance->at<double>("importance", row);
  }
  return graph;
}

io::Chart draw_curve(const io::Table& curve, const std::string& title, const std::string& column) {
  io::Series series{column};
  for (std::size_t row = 0; row < curve.rows(); ++row) {
    series.x.push_back(curve.at<double>("p", row));
    series.y.push_back(curve.at<double>(column, row));
  }
  return {title,
          "p (probability that a link works)",
          column + " (probability)",
          {series},
          column != "reliability"};
}

}  // namespace

std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result) {
  std::vector<io::Figure> figures;
  if (const Question question(request); question.network.links.size() <= most_links)
    figures.emplace_back(draw_network(question, result.find<io::Table>("importance")));
  if (const auto* curve = result.find<io::Table>("curve")) {
    figures.emplace_back(draw_curve(*curve, "Reliability curve", "reliability"));
    figures.emplace_back(draw_curve(*curve, "Unreliability curve", "unreliability"));
  }
  return figures;
}

}  // namespace coppice::reliability
