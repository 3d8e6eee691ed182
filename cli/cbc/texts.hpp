#pragma once

// The files and log lines of cbc that modelling tools read and write.

#include <optional>
#include <string>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/schedule/run.hpp"
#include "io/text/text.hpp"
#include "jobs/mip/solutions.hpp"

namespace coppice::cbc {

struct Answer {
  std::string status;  ///< as `solve` has it
  Ending ending = Ending::finished;
  std::optional<double> objective{};
  std::optional<double> bound{};
  std::vector<double> point{};  ///< empty if there is none
  mip::Prices prices{};
  std::int64_t nodes = 0;
  std::int64_t open = 0;
  double seconds = 0;
};

/// Tools take the first number in it for the version of cbc.
std::string banner();
std::string log_of(const LinearModel& model);
std::string log_of(const Answer& answer);
std::string solution_file(const LinearModel& model, const Answer& answer);

/// A start in cbc's format, as one in MIPLIB's. Names that are no columns are left out.
io::InputFile read_start(const std::string& path, const LinearModel& model);

}  // namespace coppice::cbc
