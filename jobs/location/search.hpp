#pragma once

#include <memory>

#include "jobs/location/volume.hpp"

namespace coppice::location {

enum class Rule : std::uint8_t {
  share,  ///< volume steps, and a branch on the number of sites or on a site's share
  first,  ///< dual ascent, and the paper's rule B: the first site to be exhausted, open first
  slack,  ///< dual ascent, and rule A: the site with the most slack, closed first
};

/// Depth-first branch and bound on the Lagrangian bound.
struct Search : SiteProblem {
  static constexpr auto kind = "locate-search/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 8;

  Rule rule = Rule::share;

  using Node = Branch;

  class Worker {
   public:
    explicit Worker(const Search& problem) : problem_(problem) {}
    void explore(const Node& node, TreeContext<Search>& context);
    [[nodiscard]] Bytes memory() const { return ranking_ ? encode(nodes_, next_search_) : Bytes(); }

   private:
    void expand_by_volume(Branch branch, std::vector<Branch>& stack, const Board& board);
    void expand_by_ascent(Branch branch, std::vector<Branch>& stack, const Board& board);

    const Search& problem_;
    std::unique_ptr<Ranking> ranking_;
    std::unique_ptr<Volume> volume_;
    std::uint64_t nodes_ = 0;
    std::uint64_t next_search_ = 0;
  };

  static auto fields(auto& self) { return std::tie(self.instance, self.rule); }
};

}  // namespace coppice::location
