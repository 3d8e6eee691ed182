#pragma once

#include "jobs/expand/relaxation.hpp"

namespace coppice::expand {

/// The relaxation of all designs, which gives the first bound and the seeds.
struct Opening : DesignProblem {
  static constexpr auto kind = "expand-opening/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;

  using Node = Branch;
  struct Result {
    Branch root;
    Tandem tandem;
    std::vector<std::vector<int>> seeds;

    void merge(const Result& other) {
      if (!other.seeds.empty()) *this = other;
    }
    static auto fields(auto& self) { return std::tie(self.root, self.tandem, self.seeds); }
  };

  struct Worker {
    explicit Worker(const Opening& problem) : instance(problem.instance) {}
    void explore(Branch root, TreeContext<Opening>& context) const;

    const Instance& instance;
  };

  static auto fields(auto& self) { return std::tie(self.instance); }
};

/// Seed and improve. Each seed is a task, which moves to the first better neighbour until there is none. A
/// neighbour builds one more candidate, and gives up what it must to pay for that.
struct Climb : DesignProblem {
  static constexpr auto kind = "expand-climb/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;

  Opening::Result opening;
  bool is_thorough = false;  ///< otherwise it has no random seeds, and adds only what the LP favours

  struct Node {
    std::vector<int> design;
    double cost = infinity;
    Branch flow{};                  ///< the design's LP; or before the seed has one, nothing
    std::optional<Branch> trial{};  ///< a neighbour whose LP is not yet solved
    std::uint64_t move = 0;         ///< the next one, of a list that is scanned round and round
    std::uint64_t failures = 0;     ///< since the last gain
    int trials = 0;

    static auto fields(auto& self) {
      return std::tie(self.design, self.cost, self.flow, self.trial, self.move, self.failures, self.trials);
    }
  };

  class Worker {
   public:
    explicit Worker(const Climb& problem);
    void explore(Node node, TreeContext<Climb>& context);

   private:
    /// The next design that is worth an LP. None at a local optimum, or when the sitting ends.
    std::optional<std::vector<int>> next_neighbour(Node& node, const Board& board) const;
    [[nodiscard]] double profit_of(std::span<const int> design) const;

    const Climb& problem_;
    Relaxation relaxation_;
    std::vector<int> entrants_;  ///< the most promising first
  };

  static auto fields(auto& self) { return std::tie(self.instance, self.opening, self.is_thorough); }
};

SearchStart start_opening(const Instance& instance);
SearchStart start_climb(const Climb& climb, const Best& known, std::uint64_t seed);

/// Takes the candidates by falling share, as far as the budget goes.
std::vector<int> rounded(const Instance& instance, std::span<const double> shares);

}  // namespace coppice::expand
