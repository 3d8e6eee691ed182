#pragma once

#include <optional>

#include "jobs/job.hpp"
#include "jobs/location/instance.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::location {

inline constexpr double most_pairs = 1e8;
inline constexpr auto too_many_pairs = "sites times customers may be at most 100 million";

/// An input with its options.
struct Question {
  Instance instance;
  Labels sites;
  Labels customers;
  std::optional<int> medians{};  ///< exactly so many sites open, at no cost
};

/// Throws io::InputError.
Question read_question(const JobRequest& request);

/// OR-Library's warehouse and p-median files, and UflLib's simple format. None if the text starts like none
/// of them.
std::optional<Question> read_published(const io::Text& text, const std::optional<std::string>& format,
                                       const io::Warn& tell);

}  // namespace coppice::location
