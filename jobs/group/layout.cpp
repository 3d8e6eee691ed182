#include "jobs/group/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "engine/base/disjoint_sets.hpp"
#include "jobs/group/counting.hpp"

namespace coppice::group {
namespace {

using Places = std::vector<int>;

Places first_places(std::size_t count) {
  Places places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

double order_of(const Integers& moduli) { return static_cast<double>(product_of(moduli)); }

/// With smaller moduli that divide the residues' own, it is the element's image in a quotient.
int number_of(const Integers& residues, const Integers& moduli) {
  std::int64_t number = 0;
  for (std::size_t at = moduli.size(); at > 0; --at)
    number = number * moduli[at - 1].small() + (residues[at - 1] % moduli[at - 1]).small();
  return static_cast<int>(number);
}

Group group_of(const Integers& moduli) {
  Group group;
  for (const Integer& modulus : moduli) {
    if (modulus > 1) group.extend(static_cast<int>(modulus.small()));
  }
  return group;
}

/// It makes all costs whole, unless that leaves too little room for their sums.
Rational cost_scale(const std::vector<Step>& steps) {
  Rational measure;
  Rational dearest;
  for (const Step& step : steps) {
    measure = common_measure(measure, step.cost);
    dearest = std::max(dearest, step.cost);
  }
  if (dearest == 0) return 1;
  return dearest / measure < Rational(0x1p50) ? 1 / measure : Rational(0x1p46) / dearest;
}

/// Parts and steps in blocks, and the rest of one of the two, which links them.
struct Partition {
  struct Block {
    Places parts;
    Places steps;
  };

  Decomposition decomposition = Decomposition::none;
  std::vector<Block> blocks;
  Places links;
  double work = infinity;
};

class Planner {
 public:
  Planner(const Corner& corner, const std::vector<Congruences>& parts, std::int64_t cap, const Pace& pace)
      : corner_(corner),
        parts_(parts),
        cap_(static_cast<double>(cap)),
        pace_(pace),
        touched_(corner.steps.size()) {
    layout_.scale = cost_scale(corner.steps);
    for (int part = 0; part < count_of(parts); ++part) {
      orders_.push_back(order_of(parts[part].moduli));
      for (std::size_t step = 0; step < touched_.size(); ++step) {
        if (std::ranges::any_of(parts[part].vectors[step], &Integer::sign)) touched_[step].push_back(part);
      }
    }
  }

  /// Steps join the parts that they touch, the narrow and common kinds first, while a block stays under a
  /// limit. The others are the linking columns. Several limits are tried.
  void try_columns() {
    std::map<Places, int> counts;
    for (const Places& parts : touched_) ++counts[parts];
    Places steps = first_places(touched_.size());
    std::ranges::stable_sort(steps, {},
                             [&](int at) { return std::pair(touched_[at].size(), -counts[touched_[at]]); });
    std::optional<Places> last;
    for (int bits = 0; std::ldexp(1, bits) < 4 * cap_; bits += 2) {
      DisjointSets sets(count_of(parts_));
      const Places links = join_under(std::ldexp(1, bits), steps, sets);
      if (std::exchange(last, links) == links) continue;
      Partition partition{Decomposition::columns, gather(sets, {}, links), links};
      const double order = order_of(
          Subgroup(sum_of(first_places(parts_.size()), {}).moduli, linking(links), {}, pace_).factors());
      consider(std::move(partition), 1, order, order * (count_of(links) + 10));
    }
  }

  /// The part that most steps share with others becomes a linking row, and then the next.
  void try_rows() {
    Places links;
    double order = 1;
    while (order <= cap_) {
      DisjointSets sets(count_of(parts_));
      std::vector<int> shared(parts_.size());
      for (const Places& all : touched_) {
        const Places parts = without(all, links);
        spend(pace_, 20.0 * count_of(all));
        for (const int part : parts) {
          sets.join(parts.front(), part);
          shared[part] += parts.size() > 1 ? 1 : 0;
        }
      }
      Partition partition{Decomposition::rows, gather(sets, links, {}), links};
      const double convolutions = order * order * (count_of(partition.blocks) - 2);
      consider(std::move(partition), order, 0, convolutions);
      const auto busiest = std::ranges::max_element(shared);
      if (*busiest == 0) break;
      links.push_back(static_cast<int>(busiest - shared.begin()));
      order *= orders_[links.back()];
    }
  }

  [[nodiscard]] double work() const { return best_.work; }

  Layout decomposed() && {
    layout_.decomposition = best_.decomposition;
    const bool has_rows = best_.decomposition == Decomposition::rows;
    const Congruences link = sum_of(has_rows ? best_.links : Places(), {});
    layout_.link = group_of(link.moduli);
    layout_.link_target = number_of(link.target, link.moduli);
    if (!has_rows && !best_.links.empty()) add_linking_columns();
    for (const Partition::Block& block : best_.blocks) {
      Congruences system = sum_of(has_rows ? best_.links : Places(), block.parts);
      std::fill_n(system.target.begin(), link.moduli.size(), 0);
      add_block(system, block.steps, best_.links.empty());
    }
    return std::move(layout_);
  }

  Layout in_one_table(Congruences whole) && {
    layout_.is_quotient = order_of(whole.moduli) > cap_;
    if (layout_.is_quotient) {
      Integer order = Primes(whole.moduli).divisor_up_to(static_cast<std::int64_t>(cap_));
      for (Integer& modulus : whole.moduli) {
        modulus = gcd(modulus, order);
        order = order / modulus;
      }
    }
    add_block(whole, first_places(touched_.size()), true);
    return std::move(layout_);
  }

 private:
  static Places without(Places places, const Places& others) {
    std::erase_if(places, [&](int place) { return std::ranges::count(others, place) > 0; });
    return places;
  }

  /// Returns the steps that it refused.
  Places join_under(double limit, const Places& steps, DisjointSets& sets) const {
    std::vector<double> orders = orders_;
    Places refused;
    for (const int step : steps) {
      Places roots;
      for (const int part : touched_[step]) roots.push_back(sets.find(part));
      std::ranges::sort(roots);
      roots.erase(std::ranges::unique(roots).begin(), roots.end());
      double order = 1;
      for (const int root : roots) order *= orders[root];
      if (roots.size() < 2) continue;
      if (order > limit) {
        refused.push_back(step);
        continue;
      }
      for (const int root : roots) sets.join(roots.front(), root);
      orders[roots.front()] = order;
    }
    std::ranges::sort(refused);
    return refused;
  }

  /// Steps that touch linking rows alone get a block without parts.
  std::vector<Partition::Block> gather(DisjointSets& sets, const Places& rows, const Places& columns) const {
    std::map<int, Partition::Block> by_root;
    for (const int part : without(first_places(parts_.size()), rows))
      by_root[sets.find(part)].parts.push_back(part);
    for (int step = 0; step < count_of(touched_); ++step) {
      if (touched_[step].empty() || std::ranges::binary_search(columns, step)) continue;
      const Places parts = without(touched_[step], rows);
      by_root[parts.empty() ? -1 : sets.find(parts.front())].steps.push_back(step);
    }
    std::vector<Partition::Block> blocks;
    blocks.reserve(by_root.size());
    for (auto& [root, block] : by_root) blocks.push_back(std::move(block));
    return blocks;
  }

  /// Each table is so many times as large as its block's group. The join has elements and work of its own.
  void consider(Partition partition, double times, double elements, double work) {
    for (const Partition::Block& block : partition.blocks) {
      double order = times;
      for (const int part : block.parts) order *= orders_[part];
      elements += order;
      work += order * (count_of(block.steps) + 1);
    }
    partition.work = work;
    if (partition.blocks.size() > 1 && elements <= cap_ && work < best_.work) best_ = std::move(partition);
  }

  /// The direct sum of some parts and then of others.
  [[nodiscard]] Congruences sum_of(Places parts, const Places& more) const {
    const auto append = [](Integers& to, const Integers& from) {
      to.insert(to.end(), from.begin(), from.end());
    };
    parts.insert(parts.end(), more.begin(), more.end());
    Congruences sum{{}, WholeMatrix(touched_.size()), {}};
    for (const int part : parts) {
      append(sum.moduli, parts_[part].moduli);
      append(sum.target, parts_[part].target);
      for (std::size_t step = 0; step < touched_.size(); ++step)
        append(sum.vectors[step], parts_[part].vectors[step]);
    }
    return sum;
  }

  /// The steps' vectors in the sum of all parts.
  [[nodiscard]] WholeMatrix linking(const Places& steps) const {
    WholeMatrix vectors;
    for (const int step : steps) {
      Integers& vector = vectors.emplace_back();
      for (const Congruences& part : parts_)
        vector.insert(vector.end(), part.vectors[step].begin(), part.vectors[step].end());
    }
    return vectors;
  }

  void add_linking_columns() {
    Congruences all = sum_of(first_places(parts_.size()), {});
    const Subgroup link(all.moduli, linking(best_.links), {}, pace_);
    for (const int step : best_.links) all.vectors[step] = link.image(all.vectors[step]);
    add_block({link.factors(), std::move(all.vectors), Integers(link.factors().size())}, best_.links, false);
    std::vector<int> starts{0};
    for (const Congruences& part : parts_) starts.push_back(starts.back() + count_of(part.moduli));
    for (const auto& [count, element] : link.digits()) {
      std::vector<int> shifts{number_of(link.image(element), link.factors())};
      for (const Partition::Block& block : best_.blocks) {
        Integers moduli;
        Integers opposite;
        for (const int part : block.parts) {
          for (int at = starts[part]; at < starts[part + 1]; ++at) {
            moduli.push_back(all.moduli[at]);
            opposite.push_back(-element[at]);
          }
        }
        shifts.push_back(number_of(opposite, moduli));
      }
      layout_.digits.push_back({static_cast<int>(count.small()), std::move(shifts)});
    }
  }

  void add_block(const Congruences& system, Places steps, bool is_alone) {
    std::ranges::stable_sort(steps, {},
                             [&](int step) -> const Rational& { return corner_.steps[step].cost; });
    Tabulation block{group_of(system.moduli), {}, number_of(system.target, system.moduli), is_alone};
    for (const int at : steps) {
      const Step& step = corner_.steps[at];
      const int element = number_of(system.vectors[at], system.moduli);
      if (element == 0) continue;
      block.items.push_back({element, static_cast<double>((step.cost * layout_.scale).floor()),
                             step.most ? static_cast<double>(*step.most) : infinity});
      layout_.steps.push_back(at);
    }
    layout_.blocks.push_back(std::move(block));
  }

  const Corner& corner_;
  const std::vector<Congruences>& parts_;
  double cap_;
  const Pace& pace_;
  std::vector<Places> touched_;  ///< the parts of each step
  std::vector<double> orders_;
  Partition best_;
  Layout layout_;
};

}  // namespace

std::int64_t Layout::elements() const {
  std::int64_t sum = 0;
  for (const Tabulation& block : blocks) sum += block.group.order();
  return sum;
}

Congruences in_subgroup(const Congruences& system, const Subgroup& subgroup, const Pace& pace) {
  Congruences images{subgroup.factors(), {}, subgroup.image(system.target)};
  for (const Integers& vector : system.vectors) {
    spend(pace, 100.0 * count_of(vector));
    images.vectors.push_back(subgroup.image(vector));
  }
  return images;
}

Layout lay_out(const Corner& corner, const Congruences& whole, const std::vector<Congruences>& parts,
               Decomposition wanted, std::int64_t cap, const Pace& pace) {
  Planner planner(corner, parts, cap, pace);
  if (parts.size() > 1 && wanted != Decomposition::rows) planner.try_columns();
  if (parts.size() > 1 && wanted != Decomposition::columns) planner.try_rows();
  const bool may_stay_whole = wanted == Decomposition::automatic && product_of(whole.moduli) <= cap;
  if (planner.work() < (may_stay_whole ? order_of(whole.moduli) * (count_of(corner.steps) + 1) : infinity))
    return std::move(planner).decomposed();
  return std::move(planner).in_one_table(whole);
}

}  // namespace coppice::group
