#pragma once

#include <set>

#include "jobs/vertices/vertices.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::vertices_test {

using Texts = std::set<std::string>;

inline constexpr auto kind = "enumerate vertices";

inline Texts exact(const io::Result& result, const char* key = "vertices") {
  const auto& table = result.at<io::Table>(key);
  Texts texts;
  for (std::size_t row = 0; row < table.rows(); ++row) texts.insert(table.at<std::string>("exact", row));
  return texts;
}

inline io::Result answer_to(const std::string& text, const test::Settings& settings = {}) {
  return test::job_of(kind, text, settings).finish();
}

/// A job that takes every row for a heavy one.
inline test::SimulatedJob shared_job(const std::string& text, const test::Settings& settings = {}) {
  static const JobKind sharing = [] {
    JobKind copy = vertices::vertices_job();
    copy.load = [](const JobRequest& request) { return vertices::make_job(request, 0); };
    return copy;
  }();
  return {sharing, test::file_of(text, "input"), Options(settings)};
}

}  // namespace coppice::vertices_test
