#pragma once

#include <optional>

#include "io/text/text.hpp"
#include "jobs/optimum/labels.hpp"
#include "jobs/tsp/instance.hpp"

namespace coppice::tsp {

inline constexpr int most_cities = 200'000;

/// An input as it was read.
struct Question {
  Instance instance;
  Labels cities;
  std::vector<Point> drawn_at;  ///< none if the file does not place the cities
  bool is_geographic = false;
};

/// TSPLIB, or CSV with coordinates, a matrix or a list of pairs. Throws io::InputError.
Question read_question(const io::Text& text, const std::optional<std::string>& format, const io::Warn& warn);

bool is_tsplib(const io::Text& text);
Question read_tsplib(const io::Text& text);

}  // namespace coppice::tsp
