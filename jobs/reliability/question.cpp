#include "jobs/reliability/question.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "io/network/network_reader.hpp"
#include "io/text/probability.hpp"
#include "io/text/words.hpp"

namespace coppice::reliability {
namespace {

constexpr double most_curve_points = 10'000;

/// The place of the option's value among the choices; the first is the default.
int choice(const Options& options, const std::string& name, const std::vector<std::string>& choices) {
  const std::string value = options.text(name).value_or(choices.front());
  const auto found = std::ranges::find(choices, value);
  if (found != choices.end()) return static_cast<int>(found - choices.begin());
  std::string list;
  for (const std::string& one : choices) list += (list.empty() ? "" : ", ") + one;
  throw io::InputError("--" + name + " " + io::quote(value) + " is not one of " + list);
}

std::vector<double> parse_curve(const std::string& text) {
  const std::string spaced = io::replace_all(text, ":", " ");
  std::vector<std::string_view> parts;
  io::split_words(spaced, parts);
  const bool has_three = parts.size() == 3;
  const std::optional<Probability> from = has_three ? io::parse_probability(parts[0]) : std::nullopt;
  const std::optional<Probability> to = has_three ? io::parse_probability(parts[1]) : std::nullopt;
  const double count = has_three ? io::parse_number(parts[2]).value_or(0) : 0;
  if (!from || !to || count < 2 || count > most_curve_points || count != std::floor(count)) {
    throw io::InputError("--curve needs two probabilities and from 2 to 10000 points, as in 0.9:1:11, not " +
                         io::quote(text));
  }
  std::vector<double> points;
  for (int point = 0; point < count; ++point) {
    const double value = std::lerp(from->works, to->works, point / (count - 1));
    points.push_back(
        io::parse_number(fmt::format("{:.15g}", value)).value_or(value));  // 0.93, not 0.9299999999999999
  }
  return points;
}

void refuse_if(bool clash, const std::string& message) {
  if (clash) throw io::InputError(message);
}

/// A slip in a name makes a new node, and the answer changes without any error.
void warn_of_similar_names(const JobRequest& request, const Network& network) {
  std::unordered_map<std::string, const std::string*> seen;
  for (const Network::Node& node : network.nodes) {
    std::string plain = node.id.substr(0, node.id.find_last_not_of(".,; ") + 1);
    std::ranges::transform(plain, plain.begin(), io::lower_case);
    const auto [entry, is_new] = seen.try_emplace(plain, &node.id);
    if (is_new || plain.size() < 2) continue;
    return request.warn(request.input.name + ": " + io::quote(*entry->second) + " and " + io::quote(node.id) +
                        " count as two nodes");
  }
}

Method method_of(const Options& options) {
  return static_cast<Method>(choice(options, "method", {"auto", "backtrack", "frontier", "sample"}));
}

CutRule cut_rule_of(const Options& options) {
  return static_cast<CutRule>(choice(options, "cut-rule", {"tree", "minimum"}));
}

bool is_operative(const Options& options) {
  return choice(options, "measure", {"terminals", "operative"}) == 1;
}

}  // namespace

void check_options(const Options& options) {
  io::check_network_format(options.text("format").value_or(""));
  cut_rule_of(options);
  if (const std::optional<std::string> text = options.text("curve")) parse_curve(*text);
  const Method method = method_of(options);
  const bool has_extras = options.flag("polynomial") || options.flag("importance") || options.flag("curve");
  const bool has_tolerance = options.number("tolerance") > 0;
  refuse_if(is_operative(options) && (options.flag("directed") || options.flag("terminal")),
            "--measure operative asks about all working nodes, and takes no --terminal or --directed");
  refuse_if(has_extras && (method == Method::backtrack || method == Method::sample),
            "--polynomial, --curve and --importance need --method frontier or auto");
  refuse_if(has_extras && has_tolerance,
            "--polynomial, --curve and --importance are exact, and take no --tolerance");
  refuse_if(method == Method::sample && has_tolerance, "--method sample takes --samples, not --tolerance");
}

Question::Question(const JobRequest& request)
    : network(io::read_network(request.text(), request.options.text("format").value_or(""),
                               request.options.text("attribute").value_or(""))),
      directed(request.options.flag("directed")),
      polynomial(request.options.flag("polynomial")),
      importance(request.options.flag("importance")),
      method(method_of(request.options)),
      cut_rule(cut_rule_of(request.options)),
      reduce(!request.options.flag("no-reduce")),
      tolerance(request.options.number("tolerance").value_or(0)),
      samples(request.options.count("samples").value_or(250'000)),
      seed(request.options.count("seed").value_or(0)) {
  const Options& options = request.options;
  const std::string& file = request.input.name;
  check_options(options);
  if (options.count("problem").value_or(1) != 1)
    throw io::InputError(file, "holds one problem, so --problem must be 1");
  if (const std::optional<double> value = options.number("p")) p = io::probability_of(*value);
  if (const std::optional<std::string> text = options.text("curve")) curve = parse_curve(*text);
  const Probability node_p = io::probability_of(options.number("node-p").value_or(1));
  for (Network::Node& node : network.nodes) node.probability = node.probability.value_or(node_p);

  bool ignores_directions = network.says_directed && !directed;
  for (Network::Link& link : network.links) {
    ignores_directions |= link.one_way == true && !directed;
    link.one_way = directed && link.one_way.value_or(true);
    has_value &= link.probability || p;
    if (!has_value && (importance || (curve.empty() && !polynomial))) {
      throw io::InputError(
          file, link.line,
          "this link has no probability; give --p, or --attribute if the file has them under another name");
    }
  }
  if (ignores_directions)
    request.warn(file + " has one-way links, but they count as two-way without --directed");
  refuse_if(!curve.empty() && !network.links.empty() &&
                std::ranges::all_of(network.links,
                                    [](const Network::Link& link) { return link.probability.has_value(); }),
            "--curve varies p, but every link of " + file + " has a probability of its own");

  for (const std::string& name : options.texts("terminal")) {
    const int node = io::find_node(network, name, file);
    if (std::ranges::count(terminals, node) == 0) terminals.push_back(node);
  }
  if (terminals.empty() && !is_operative(options)) {
    terminals.resize(network.nodes.size());
    std::iota(terminals.begin(), terminals.end(), 0);
  } else if (terminals.size() == 1 && options.texts("terminal").size() == 1) {
    request.warn("with one terminal, the answer is only the probability that this node works");
  }
  const auto may_fail = [](const Network::Node& node) { return node.probability != Probability{}; };
  refuse_if(polynomial && std::ranges::any_of(network.nodes, may_fail),
            "--polynomial counts sets of links, so no node may fail");
  warn_of_similar_names(request, network);
}

std::vector<OptionSpec> reliability_options() {
  using enum OptionType;
  constexpr OptionRole defines_run = OptionRole::defines_run;
  return {
      {"p", fraction, defines_run, "The probability that a link works, where the file has none"},
      {"node-p", fraction, defines_run, "The same for a node (default 1)", "1"},
      {"attribute", text, defines_run, "The column or attribute that holds the probabilities"},
      {"terminal", texts, defines_run,
       "A node that must be connected, by id or label; repeat it (default: all)"},
      {"measure", text, defines_run, "terminals (default), or operative: all working nodes communicate",
       "terminals"},
      {"directed", flag, defines_run, "Links are one-way, and the first terminal must reach the others"},
      {"method", text, defines_run, "auto (default), backtrack, frontier or sample", "auto"},
      {"cut-rule", text, defines_run, "For backtrack: tree (default) or minimum", "tree"},
      {"no-reduce", flag, defines_run, "Give the method the network as it is"},
      {"tolerance", fraction, defines_run, "Finish when the bounds are this close (default 0)", "0"},
      {"samples", positive_count, defines_run, "How many network states to draw (default 250000)", "250000"},
      {"polynomial", flag, defines_run, "Also the exact coefficients of the reliability polynomial"},
      {"curve", text, defines_run, "Also many values of p, as FROM:TO:COUNT"},
      {"importance", flag, defines_run, "Also every link's Birnbaum importance, ranked"},
  };
}

}  // namespace coppice::reliability
