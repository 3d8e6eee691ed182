#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "engine/search/segment.hpp"

namespace coppice {

/// The segments of one layered search on one rank: those that wait for their layer, and those that are still
/// to be sent to the rank that owns their shard.
class Shelf {
 public:
  void put(Task segment, int rank, int ranks) {
    const SegmentAddress address = read_segment(segment.bytes()).address;
    const auto owner = static_cast<int>(address.shard % static_cast<std::uint32_t>(ranks));
    bytes_ += segment.footprint();
    (owner == rank ? shards_[{address.layer, address.shard}] : outgoing_[owner])
        .push_back(std::move(segment));
    ++size_;
  }

  /// A task for each shard of the layer that has any input.
  [[nodiscard]] std::vector<Task> tickets(std::uint32_t layer) const {
    std::vector<Task> tickets;
    std::span<std::uint8_t> no_room;
    for (auto shard = shards_.lower_bound({layer, 0}); shard != shards_.end() && shard->first.first == layer;
         ++shard) {
      tickets.push_back(make_segment({layer, shard->first.second, 0, 0}, 0, no_room));
    }
    return tickets;
  }
  /// They stay in place, whatever else is put on the shelf, until they are removed.
  [[nodiscard]] std::span<const Task> inputs(const Task& ticket) const {
    return shards_.at(place_of(ticket));
  }
  std::vector<Task> remove_inputs(const Task& ticket) {
    std::vector<Task> inputs = std::move(shards_.extract(place_of(ticket)).mapped());
    forget(inputs);
    return inputs;
  }

  [[nodiscard]] bool has_outgoing() const { return !outgoing_.empty(); }
  /// By rank.
  std::map<int, std::vector<Task>> take_outgoing() {
    for (const auto& [rank, segments] : outgoing_) forget(segments);
    return std::exchange(outgoing_, {});
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  void copy_to(std::vector<Task>& tasks) const {
    for (const auto& [place, segments] : shards_) tasks.insert(tasks.end(), segments.begin(), segments.end());
    for (const auto& [rank, segments] : outgoing_)
      tasks.insert(tasks.end(), segments.begin(), segments.end());
  }

 private:
  using Place = std::pair<std::uint32_t, std::uint32_t>;  ///< layer and shard

  static Place place_of(const Task& ticket) {
    const SegmentAddress address = read_segment(ticket.bytes()).address;
    return {address.layer, address.shard};
  }

  void forget(const std::vector<Task>& segments) {
    size_ -= segments.size();
    for (const Task& segment : segments) bytes_ -= segment.footprint();
  }

  std::map<Place, std::vector<Task>> shards_;
  std::map<int, std::vector<Task>> outgoing_;
  std::size_t size_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace coppice
