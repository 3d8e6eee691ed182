#pragma once

// A search for work that does not split: one task, which can be put down between its steps.
//
//   struct Tabulation {
//     static constexpr auto kind = "tabulation/1";
//     struct State;
//     bool step(State&, const Pace&) const;  // true at the end
//   };
//
// Both are records (codec.hpp). A step that gives up on Pace::is_stopping leaves a state to go on from.

#include <functional>
#include <optional>

#include "engine/search/tree.hpp"

namespace coppice {

/// What a step has of its TreeContext.
struct Pace {
  std::function<bool()> is_stopping = [] { return false; };
  std::function<void(double)> count_work = [](double /*units*/) {};
};

template <class Work>
struct Chain {
  static constexpr auto kind = Work::kind;
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Node = Work::State;
  using Shared = Nothing;

  struct Result {
    std::optional<Node> last;

    void merge(const Result& other) {
      if (other.last) last = other.last;
    }
    static auto fields(auto& self) { return std::tie(self.last); }
  };

  struct Worker {
    explicit Worker(const Chain& chain) : work(chain.work) {}

    void explore(Node state, TreeContext<Chain>& context) const {
      const Pace pace{[&] { return context.stopping(); }, [&](double units) { context.count_work(units); }};
      for (;;) {
        const bool has_ended = work.step(state, pace);
        if (has_ended || !context.stopping()) context.count_nodes();
        if (has_ended) break;
        if (context.must_yield()) return context.keep(state);
      }
      context.result().last = std::move(state);
    }

    const Work& work;
  };

  Work work;

  static auto fields(auto& self) { return std::tie(self.work); }
};

template <class Work>
SearchStart start_chain(const Work& work, const typename Work::State& first = {}) {
  return {.tag = 0,
          .spec = {Work::kind, encode(work)},
          .findings = {encode(typename Chain<Work>::Result{}), {}, 0},
          .roots = {Task(encode(first), -infinity)}};
}

/// The last state of a chain that has ended.
template <class Work>
Work::State end_of(const SearchState& finished) {
  auto result = decode<typename Chain<Work>::Result>(finished.findings.result);
  if (!result.last) throw DecodeError();
  return std::move(*result.last);
}

/// For Plan::begin() and Plan::hear().
inline std::vector<SearchStart> only(std::optional<SearchStart> start) {
  std::vector<SearchStart> starts;
  if (start) starts.push_back(std::move(*start));
  return starts;
}

}  // namespace coppice
