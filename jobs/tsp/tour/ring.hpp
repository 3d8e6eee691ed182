#pragma once

#include <span>
#include <utility>
#include <vector>

#include "jobs/tsp/instance.hpp"

namespace coppice::tsp {

/// A tour in an array, whose reversals can be taken back.
class Ring {
 public:
  void assign(std::span<const int> tour) {
    size_ = count_of(tour);
    cities_.assign(tour.begin(), tour.end());
    places_.resize(tour.size());
    for (int at = 0; at < size_; ++at) places_[cities_[at]] = at;
    is_reversed_ = false;
    journal_.clear();
  }
  [[nodiscard]] std::vector<int> cities() const {
    return is_reversed_ ? std::vector(cities_.rbegin(), cities_.rend()) : cities_;
  }

  [[nodiscard]] int next(int city) const { return is_reversed_ ? left_of(city) : right_of(city); }
  [[nodiscard]] int previous(int city) const { return is_reversed_ ? right_of(city) : left_of(city); }
  /// How many steps lead from one city to the other.
  [[nodiscard]] int steps(int from, int to) const {
    const int ahead = is_reversed_ ? places_[from] - places_[to] : places_[to] - places_[from];
    return ahead < 0 ? ahead + size_ : ahead;
  }

  /// Goes round the other way. It is not in the journal.
  void turn() { is_reversed_ = !is_reversed_; }

  /// Reverses the path between two cities, or else the rest of the tour and the direction.
  void reverse(int first, int last) {
    Flip flip{places_[is_reversed_ ? last : first], steps(first, last) + 1, false};
    if (2 * flip.count > size_) flip = {(flip.start + flip.count) % size_, size_ - flip.count, true};
    apply(journal_.emplace_back(flip));
  }

  [[nodiscard]] std::size_t mark() const { return journal_.size(); }
  void take_back_to(std::size_t mark) {
    for (; journal_.size() > mark; journal_.pop_back()) apply(journal_.back());
  }
  void commit() { journal_.clear(); }

 private:
  struct Flip {
    int start = 0;
    int count = 0;
    bool turns = false;
  };

  [[nodiscard]] int right_of(int city) const {
    return cities_[places_[city] + 1 == size_ ? 0 : places_[city] + 1];
  }
  [[nodiscard]] int left_of(int city) const {
    return cities_[(places_[city] == 0 ? size_ : places_[city]) - 1];
  }

  void apply(const Flip& flip) {
    int* const cities = cities_.data();
    int* const places = places_.data();
    const int size = size_;
    int low = flip.start;
    int high = flip.start + flip.count - 1;
    if (high >= size) high -= size;
    for (int left = flip.count / 2; left > 0;) {
      const int run = std::min({left, size - low, high + 1});
      for (const int end = low + run; low < end; ++low, --high) {
        std::swap(cities[low], cities[high]);
        places[cities[low]] = low;
        places[cities[high]] = high;
      }
      left -= run;
      if (low == size) low = 0;
      if (high < 0) high = size - 1;
    }
    if (flip.turns) turn();
  }

  int size_ = 0;
  std::vector<int> cities_;
  std::vector<int> places_;
  bool is_reversed_ = false;
  std::vector<Flip> journal_;
};

}  // namespace coppice::tsp
