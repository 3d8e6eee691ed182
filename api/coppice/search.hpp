#pragma once

// A tree search of your own, on Coppice's threads, ranks and checkpoints. The header of TreeContext says what
// its type must have, and examples/golomb.cpp is a whole program.

#include <cstdint>
#include <string>

#include "coppice/session.hpp"
#include "engine/search/tree.hpp"

namespace coppice::inline v1 {

template <class Problem>
struct Found {
  bool is_finished = false;  ///< if not, the rest is what was found so far
  Problem::Result result{};
  Problem::Shared shared{};
  std::uint64_t nodes = 0;  ///< over all sittings
  std::string run_file;     ///< empty if nothing was saved
};

namespace detail {
Bytes bytes_under(const Answer& answer, const std::string& key);
}

/// Explores the tree under `root`. With the setting `out`, it goes on from that file if it holds the same
/// search.
template <class Problem>
Found<Problem> search(Session& session, const Problem& problem, const typename Problem::Node& root,
                      const Settings& settings = {}) {
  const Answer answer = session.run(add_tree<Problem>, start_tree(problem, root), settings);
  return {
      answer.status() != "stopped", decode<typename Problem::Result>(detail::bytes_under(answer, "result")),
      decode<typename Problem::Shared>(detail::bytes_under(answer, "shared")),
      static_cast<std::uint64_t>(answer.number("nodes").value_or(0)), answer.text("run_file").value_or("")};
}

}  // namespace coppice::inline v1
