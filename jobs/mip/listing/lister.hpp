#pragma once

#include <optional>

#include "io/result/result.hpp"
#include "jobs/mip/listing/tree.hpp"

namespace coppice::mip {

/// The second half of a solve that lists solutions: a root that keeps ties, and then the tree.
class Lister {
 public:
  /// `most` is how many of the best solutions to list, or 0 for all optima. The model must outlive it.
  Lister(const LinearModel& model, std::uint64_t most, std::uint64_t seed, Switches switches)
      : model_(model), most_(most), seed_(seed), switches_(switches) {}

  static void add_searches(Catalog& catalog);

  [[nodiscard]] bool has_begun() const { return optimum_.cost < infinity; }
  SearchStart begin(Knowledge optimum);
  std::optional<SearchStart> hear(const SearchState& finished);

  /// About the memory that the finished list needs to be shown.
  [[nodiscard]] double report_bytes() const;
  /// Adds its keys to the result of the first half. `open` is its search, if it has one.
  void report(const SearchState* open, io::Result& result) const;

  static auto fields(auto& self) { return std::tie(self.optimum_, self.found_, self.is_unsolved_); }

 private:
  [[nodiscard]] std::vector<Listed> found_by(const SearchState& search, std::size_t most_optima) const;
  [[nodiscard]] Listed listed_optimum() const { return {model_, {optimum_.cost, optimum_.solution}}; }

  const LinearModel& model_;
  std::uint64_t most_;
  std::uint64_t seed_;
  Switches switches_;
  Knowledge optimum_;
  std::vector<Listed> found_;
  bool is_unsolved_ = false;
};

/// What is wrong with the list in a result, judged by the model alone.
std::optional<std::string> check_list(const LinearModel& model, std::uint64_t most, const io::Result& result);

/// A row for each listed solution, or no column if the result has no list.
io::Table list_table(const io::Result& result);

}  // namespace coppice::mip
