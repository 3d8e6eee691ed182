#include "jobs/mip/listing/shortlist.hpp"

#include "jobs/mip/path.hpp"

namespace coppice::mip {

Listed::Listed(const LinearModel& model, const Solution& solution) : cost(solution.cost) {
  Bytes packed;
  for (int column = 0; column < model.column_count(); ++column) {
    const double value = solution.values[column];
    if (value == 0) continue;
    model.is_integer(column) ? append_to_path(packed, {column, false, value})
                             : others.push_back({column, value});
  }
  integers.assign(packed.begin(), packed.end());
}

std::vector<double> Listed::point(const LinearModel& model) const {
  std::vector<double> values(model.cost.size());
  const Bytes bytes(integers.begin(), integers.end());
  for (Decoder packed(bytes); !packed.done();) {
    const BoundChange entry = read_from_path(packed);
    values.at(entry.column) = entry.value;
  }
  for (const auto [column, value] : others) values.at(column) = value;
  return values;
}

Gain Shortlist::add(const Listed& solution) {
  const double before = last_cost();
  if (before < infinity && std::pair(solution.cost, solution.integers) >= *order_.rbegin()) return Gain::none;
  const auto [entry, is_new] = by_integers_.try_emplace(solution.integers, solution);
  if (!is_new) {
    if (solution.cost >= entry->second.cost) return Gain::none;
    order_.erase({entry->second.cost, solution.integers});
    entry->second = solution;
  }
  order_.emplace(solution.cost, solution.integers);
  if (order_.size() > most_) by_integers_.erase(order_.extract(std::prev(order_.end())).value().second);
  return last_cost() < before ? Gain::major : Gain::minor;
}

Gain Shortlist::merge(const Shortlist& other) {
  most_ = std::max(most_, other.most_);
  Gain gain = Gain::none;
  for (const auto& [integers, solution] : other.by_integers_) gain = std::max(gain, add(solution));
  return gain;
}

std::vector<Listed> Shortlist::solutions() const {
  std::vector<Listed> listed;
  listed.reserve(order_.size());
  for (const auto& [cost, integers] : order_) listed.push_back(by_integers_.at(integers));
  return listed;
}

void Shortlist::encode(Encoder& encoder) const {
  encoder(most_, by_integers_.size());
  for (const auto& [integers, solution] : by_integers_) encoder(solution);
}

Shortlist Shortlist::decode(Decoder& decoder) {
  Shortlist list;
  std::vector<Listed> listed;
  decoder(list.most_, listed);
  for (const Listed& solution : listed) list.add(solution);
  return list;
}

}  // namespace coppice::mip
