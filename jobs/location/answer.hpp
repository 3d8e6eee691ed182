#pragma once

#include "jobs/location/heuristics.hpp"
#include "jobs/location/question.hpp"

namespace coppice::location {

/// The searches open at most so many, and one that is interrupted or meets ties may have opened fewer.
void open_all_medians(const Question& question, Best& best);
/// Adds `open` and `assignments`.
void describe_sites(const Question& question, std::vector<int> open, io::Result& result);
/// Adds what the greedy method reached and proved. Its prices are those of the input's costs.
void describe_greedy(const Question& question, const Greedy& greedy, io::Result& result);
std::vector<io::Figure> draw(const Question& question, const io::Result& result);

}  // namespace coppice::location
