#include "jobs/mip/structure/symmetry.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>
#include <utility>

#include "engine/base/random.hpp"

namespace coppice::mip {
namespace {

/// A hash per column. Columns of different colours cannot be mapped to each other.
using Colours = std::vector<std::uint64_t>;

std::uint64_t mix(std::uint64_t hash, double number) {
  return scramble(hash + scramble(std::bit_cast<std::uint64_t>(number + 0.0) + 1));
}

std::vector<int> by_colour(const Colours& colours) {
  std::vector<int> order(colours.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int column) { return std::pair(colours[column], column); });
  return order;
}

/// Searches by colour refinement, without backtracking. Each permutation is checked on the rows.
class SymmetrySearch {
 public:
  explicit SymmetrySearch(const Milp& model)
      : model_(model), work_left_(3'000'000 + 5 * static_cast<std::int64_t>(model.rows.nonzeros())) {
    for (int column = 0; column < model.column_count(); ++column)
      colours_.push_back(
          mix(mix(mix(model.integer[column], model.cost[column]), model.lower[column]), model.upper[column]));
    refine(colours_);
  }

  std::vector<std::vector<int>> chain() {
    std::vector<std::vector<int>> orbits;
    for (int failures = 0; work_left_ > 0 && failures < 3;) {
      const std::vector<int> cell = largest_cell();
      if (cell.size() < 2) break;
      std::vector<int> orbit = orbit_in(cell);
      for (const int column : orbit) colours_[column] = scramble(colours_[column] + 1);
      single_out(colours_, orbit.front());
      orbit.size() > 1 ? orbits.push_back(std::move(orbit)) : void(++failures);
    }
    return orbits;
  }

 private:
  [[nodiscard]] std::uint64_t hash_of_row(int row, const auto& colour_of) const {
    std::uint64_t hash = mix(mix(0, model_.row_lower[row]), model_.row_upper[row]);
    for (const auto [column, value] : model_.rows[row])
      hash += scramble(colour_of(column) ^ std::bit_cast<std::uint64_t>(value));
    return scramble(hash);
  }

  std::size_t count_colours(const Colours& colours) {
    table_.assign(std::bit_ceil(2 * colours.size() + 2), 0);
    std::size_t count = 0;
    for (const std::uint64_t colour : colours) {
      std::size_t at = colour & (table_.size() - 1);
      while (table_[at] != 0 && table_[at] != colour) at = (at + 1) & (table_.size() - 1);
      count += std::exchange(table_[at], colour) == 0 ? 1 : 0;
    }
    return count;
  }

  void refine(Colours& colours) {
    for (std::size_t before = 0, count = count_colours(colours);
         before < count && count < colours.size() && work_left_ > 0;) {
      Colours next = colours;
      for (int row = 0; row < model_.row_count(); ++row) {
        const std::uint64_t hash = hash_of_row(row, [&](int column) { return colours[column]; });
        for (const auto [column, value] : model_.rows[row])
          next[column] += scramble(hash ^ std::bit_cast<std::uint64_t>(value));
      }
      std::ranges::transform(next, colours.begin(), scramble);
      work_left_ -= static_cast<std::int64_t>(model_.rows.nonzeros() + 2 * colours.size());
      before = std::exchange(count, count_colours(colours));
    }
  }

  void single_out(Colours& colours, int column) {
    colours[column] = scramble(colours[column] + 2);
    refine(colours);
  }

  std::vector<int> largest_cell() {
    if (count_colours(colours_) == colours_.size()) return {};
    const std::vector<int> order = by_colour(colours_);
    work_left_ -= 10 * count_of(order);
    std::vector<int> largest;
    for (auto first = order.begin(), last = first; first != order.end(); first = last) {
      last =
          std::find_if(first, order.end(), [&](int column) { return colours_[column] != colours_[*first]; });
      if (model_.is_integer(*first) && last - first > std::ssize(largest)) largest.assign(first, last);
    }
    return largest;
  }

  bool keeps_rows(const std::vector<int>& image) {
    std::uint64_t difference = 0;
    for (int row = 0; row < model_.row_count(); ++row) {
      difference += hash_of_row(row, [](int column) { return scramble(column + 1); }) -
                    hash_of_row(row, [&](int column) { return scramble(image[column] + 1); });
    }
    work_left_ -= static_cast<std::int64_t>(model_.rows.nonzeros());
    return difference == 0;
  }

  /// A permutation that takes the left colouring to the right one. It tries the order of the columns within
  /// each cell, and splits a cell if that fails.
  std::optional<std::vector<int>> match(Colours left, Colours right) {
    while (work_left_ > 0) {
      const std::vector<int> from = by_colour(left);
      const std::vector<int> to = by_colour(right);
      work_left_ -= 20 * count_of(from);
      std::vector<int> image(from.size());
      int split = -1;
      for (int at = 0; at < count_of(from); ++at) {
        if (left[from[at]] != right[to[at]] || colours_[from[at]] != colours_[to[at]]) return {};
        image[from[at]] = to[at];
        const bool is_shared = at > 0 && left[from[at]] == left[from[at - 1]];
        if (is_shared && (split < 0 || from[at] != to[at])) split = at;
      }
      if (keeps_rows(image)) return image;
      if (split < 0) break;
      single_out(left, from[split]);
      single_out(right, to[split]);
    }
    return {};
  }

  /// Of the cell's first column.
  std::vector<int> orbit_in(const std::vector<int>& cell) {
    std::vector<int> orbit{cell.front()};
    std::vector<bool> is_reached(colours_.size());
    is_reached[cell.front()] = true;
    std::vector<std::vector<int>> generators;
    Colours left = colours_;
    single_out(left, cell.front());
    int failures = 0;
    for (const int target : cell) {
      if (is_reached[target] || work_left_ <= 0 || failures > 4 * count_of(orbit) + 4) continue;
      Colours right = colours_;
      single_out(right, target);
      std::optional<std::vector<int>> image = match(left, std::move(right));
      image ? generators.push_back(std::move(*image)) : void(++failures);
      for (std::size_t at = 0; at < orbit.size(); ++at) {
        for (const std::vector<int>& generator : generators) {
          const int next = generator[orbit[at]];
          if (!is_reached[next]) orbit.push_back(next);
          is_reached[next] = true;
        }
      }
    }
    return orbit;
  }

  const Milp& model_;
  std::int64_t work_left_;
  Colours colours_;
  Colours table_;
};

}  // namespace

std::vector<std::vector<int>> find_orbit_chain(const Milp& model) { return SymmetrySearch(model).chain(); }

}  // namespace coppice::mip
