#pragma once

#include "jobs/cutstock/question.hpp"

namespace coppice::cutstock {

/// The same bars by the question's items instead of kinds, without the pieces that nobody wants. The most
/// frequent patterns come first.
Cutting by_items(const Question& question, const Translation& translation, const Cutting& cutting);

/// Adds `capacity`, `waste`, `waste_share` and `patterns`, for a plan by items.
void describe_plan(const Question& question, const Cutting& plan, io::Result& result);
/// Adds `price_bound`, `price_limit` and `prices`.
void describe_prices(const Question& question, const Translation& translation, const Prices& prices,
                     io::Result& result);

std::string summarise(const io::Result& result);
std::vector<io::Figure> draw(const Question& question, const io::Result& result);

}  // namespace coppice::cutstock
