#pragma once

#include "jobs/vertices/search.hpp"

namespace coppice::vertices {

io::Result report_answer(const Question& question, const Answer& answer);
io::Result report_standing(const Question& question, const Standing& standing);
Gauge gauge_of(const Question& question, const Standing& standing);

io::Table main_table(const io::Result& result);
std::string summarise(const io::Result& result);
/// The text of an .ext or .ine file, from a result that is complete.
std::string cdd_text(const io::Result& result);
std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result);

/// The checker.
std::optional<std::string> fault_in_answer(const Question& question, const io::Result& result);

}  // namespace coppice::vertices
