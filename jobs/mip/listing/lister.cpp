#include "jobs/mip/listing/lister.hpp"

#include <cmath>

#include "jobs/mip/checker.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/mip/root.hpp"
#include "jobs/mip/solver.hpp"

namespace coppice::mip {
namespace {

/// A run that is stopped shows no more of its optima than this.
constexpr std::size_t most_shown_early = 1000;
/// What a solution and each of its nonzeros take on the way to the checker, the run file and JSON.
constexpr double bytes_per_solution = 300;
constexpr double bytes_per_nonzero = 130;

bool is_tree(const SearchState& search) { return search.spec->kind == ListingTree::kind; }

}  // namespace

void Lister::add_searches(Catalog& catalog) {
  add_tree<ListingRoot>(catalog);
  add_tree<ListingTree>(catalog);
}

SearchStart Lister::begin(Knowledge optimum) {
  optimum_ = {optimum.cost, std::move(optimum.solution), -infinity, {}};
  found_ = {listed_optimum()};
  Problem problem{model_, 0, seed_, switches_};
  problem.original.column_names = problem.original.row_names = {};
  // The root keeps what is better than its incumbent, so it is told of one that is a little worse than any
  // tie.
  Knowledge ceiling;
  if (most_ == 0)
    ceiling.cost = optimum_.cost + std::max(Objective(model_).step(), 1e-5 + 1e-8 * std::abs(optimum_.cost));
  return start_tree(ListingRoot{std::move(problem)}, {}, -infinity, ceiling);
}

std::optional<SearchStart> Lister::hear(const SearchState& finished) {
  if (is_tree(finished)) {
    found_ = found_by(finished, SIZE_MAX);
    const double last = most_ == 0 || found_.size() < most_ ? infinity : found_.back().cost;
    is_unsolved_ = decode<ListingTree::Result>(finished.findings.result).unsolved < last;
    return {};
  }
  std::optional<RootState> root = decode<RootResult>(finished.findings.result).open;
  is_unsolved_ = !root;  // it has lost the optimum to rounding
  if (!root) return {};
  ListingTree::Shared known{Shortlist(most_), {}};
  if (most_ > 0) known.best.add(listed_optimum());
  return start_tree(ListingTree{Solver::problem_of(finished), std::move(root->strengthened), optimum_, most_},
                    {{}, root->basis, 0, false}, root->bound, known);
}

/// All optima come in the order of their integers, so the list is the same on any workers.
std::vector<Listed> Lister::found_by(const SearchState& search, std::size_t most_optima) const {
  if (most_ > 0) return decode<ListingTree::Shared>(search.findings.shared).best.solutions();
  std::vector<Listed> optima{listed_optimum()};
  const Bytes packed = decode<ListingTree::Result>(search.findings.result).optima;
  for (Decoder in(packed); !in.done() && optima.size() < most_optima;) in(optima.emplace_back());
  std::ranges::sort(optima, {}, [](const Listed& one) { return std::tie(one.integers, one.cost); });
  optima.erase(std::ranges::unique(optima, {}, &Listed::integers).begin(), optima.end());
  return optima;
}

double Lister::report_bytes() const {
  if (found_.empty()) return 0;
  const auto zeros = std::ranges::count(found_.front().point(model_), 0);
  return static_cast<double>(found_.size()) *
         (bytes_per_solution + bytes_per_nonzero * static_cast<double>(model_.column_count() - zeros));
}

void Lister::report(const SearchState* open, io::Result& result) const {
  if (open != nullptr || is_unsolved_) result.set("status", "stopped");
  if (is_unsolved_) result.set("note", unsolved_note);
  std::vector<io::Table::List> solutions;
  std::vector<double> objectives;
  const bool is_searching = open != nullptr && is_tree(*open);
  const std::vector<Listed> so_far = is_searching ? found_by(*open, most_shown_early) : std::vector<Listed>();
  std::span<const Listed> shown = is_searching ? so_far : found_;
  if (open != nullptr && most_ == 0) shown = shown.first(std::min(shown.size(), most_shown_early));
  for (const Listed& listed : shown) {
    solutions.emplace_back(nonzeros(model_, listed.point(model_)));
    objectives.push_back(model_.sign() * listed.cost + 0.0);
  }
  result.set("count", static_cast<std::int64_t>(solutions.size()));
  if (most_ > 0) result.set("objectives", io::Table{{{"objective", std::move(objectives)}}});
  io::Table table{{{"solution", {}}}};
  table.columns.front().cells = std::move(solutions);
  result.set("solutions", std::move(table));
}

std::optional<std::string> check_list(const LinearModel& model, std::uint64_t most,
                                      const io::Result& result) {
  const auto* count = result.find<std::int64_t>("count");
  const auto* solutions = result.find<io::Table>("solutions");
  const auto* objectives = result.find<io::Table>("objectives");
  const auto* optimum = result.find<double>("objective");
  if (count == nullptr || solutions == nullptr || std::cmp_not_equal(*count, solutions->rows()) ||
      (most > 0 && (objectives == nullptr || solutions->rows() > most))) {
    return "the count of solutions does not fit their list";
  }
  if (*count == 0)
    return result.status() == "optimal" ? std::optional("the list lacks the optimum") : std::nullopt;
  if (optimum == nullptr) return "there are solutions, but no objective";
  const NameIndex names(model.column_names);
  const double slack = 2e-6 + 1e-9 * (std::abs(*optimum) + std::abs(model.offset));
  std::set<std::vector<std::pair<int, double>>> seen;
  double before = model.sign() * *optimum - slack;
  for (std::size_t row = 0; row < solutions->rows(); ++row) {
    const std::string which = "solution " + std::to_string(row + 1) + " of the list";
    const std::vector<double> point =
        names.point_of(solutions->at<io::Table::List>("solution", row).value_or(io::NamedValues()));
    if (const std::optional<std::string> violation = find_violation(model, point))
      return which + ": " + *violation;
    const double value = model.cost_of(point);
    if ((most == 0 || row == 0) && std::abs(value - *optimum) > slack) return which + " is not optimal";
    if (most > 0 && (value != objectives->at<double>("objective", row) || model.sign() * value < before))
      return which + " has another objective, or is out of order";
    before = model.sign() * value;
    std::vector<std::pair<int, double>> integers;
    for (int column = 0; column < model.column_count(); ++column) {
      if (model.is_integer(column) && point[column] != 0) integers.emplace_back(column, point[column]);
    }
    if (!seen.insert(std::move(integers)).second) return which + " is there twice";
  }
  return {};
}

io::Table list_table(const io::Result& result) {
  const auto* solutions = result.find<io::Table>("solutions");
  if (solutions == nullptr) return {};
  const auto* objectives = result.find<io::Table>("objectives");
  const auto* optimum = result.find<double>("objective");
  io::Table table{{{"objective", std::vector(solutions->rows(), optimum != nullptr ? *optimum : NAN)}}};
  if (objectives != nullptr) table = *objectives;
  table.columns.insert(table.columns.end(), solutions->columns.begin(), solutions->columns.end());
  return table;
}

}  // namespace coppice::mip
