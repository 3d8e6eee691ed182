#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/report/figure.hpp"
#include "io/run_file/run_file.hpp"

namespace coppice::io {

/// The HTML report: one file with its data, style and script, which loads nothing else.
///
/// All names travel as JSON and are put into the page as text, so none can become markup.
class Page {
 public:
  /// Lists and tables of a result are cut after `most_rows`.
  Page(const RunRecord& run, bool is_live, std::size_t most_rows);

  /// Of a batch: a row for each job, in the order in which they are added. `varied` names some of its
  /// columns.
  void set_table(const Table& jobs, const std::vector<std::string>& varied);
  void add_figure(const Figure& figure);
  void add_job(const Result& result, const std::vector<Figure>& figures);

  [[nodiscard]] std::string html() const;

 private:
  std::string json_of(const Figure& figure);

  std::size_t most_rows_;
  std::string head_;  ///< members of the data's object
  std::string figures_;
  std::string jobs_;
  std::map<std::string, std::size_t> graphs_;  ///< many jobs draw the same one
};

}  // namespace coppice::io
