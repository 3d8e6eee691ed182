#pragma once

// Runs Coppice's jobs from a program of your own. docs/library.md has examples.

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "coppice/input.hpp"

namespace coppice {

class Catalog;
struct SearchStart;

inline namespace v1 {

/// The long options of the command line without their dashes, as in {{"time-limit", "10m"}, {"out",
/// "run.h5"}}. A flag is "true" or "false".
using Settings = std::multimap<std::string, std::string>;

/// From a command line such as `--threads 4 --out=run.h5 --fresh`. Throws InputError for any other word.
Settings settings_from(int count, const char* const* arguments);

/// A fault in the input or the settings. Any other failure is a std::runtime_error.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A job's result, with the keys of its --json. What is missing, null or of another type comes back empty.
class Answer {
 public:
  [[nodiscard]] std::string status() const { return text("status").value_or(""); }
  [[nodiscard]] std::optional<double> number(const std::string& key) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
  /// A list such as `solution`, without its zeros.
  [[nodiscard]] std::map<std::string, double> values(const std::string& key) const;
  /// A column of a table such as `steps`. Null is NaN or infinite, and a flag is 0 or 1.
  [[nodiscard]] std::vector<double> numbers(const std::string& table, const std::string& column) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& table, const std::string& column) const;
  [[nodiscard]] std::map<std::string, double> values(const std::string& table, const std::string& column,
                                                     std::size_t row) const;
  /// A column whose cells are vectors, such as the `values` of the table `points`.
  [[nodiscard]] std::vector<std::vector<double>> vectors(const std::string& table,
                                                         const std::string& column) const;
  [[nodiscard]] std::string json() const;

 private:
  friend class Session;
  struct Data;
  explicit Answer(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

/// This process's place among the ranks that mpirun or srun started, or else on its own.
///
/// Under a launcher, have one in the life of the program. All ranks make the same calls in the same order, on
/// the thread that made the session. Rank 0's input counts, and all get its answer or its exception.
class Session {
 public:
  /// Starts MPI under a launcher, unless the program already has.
  Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// From now on SIGINT, SIGTERM and SIGUSR1 save and stop every run, instead of ending the process.
  static void stop_on_signals();
  /// True on rank 0, which should be the one to print.
  [[nodiscard]] bool leads() const;

  /// `job` is a command such as "solve". A run that stops is saved, and has the status `stopped`.
  Answer run(const std::string& job, const Input& input, const Settings& settings = {});

  /// For coppice/search.hpp.
  Answer run(const std::function<void(Catalog&)>& add_search, const SearchStart& start,
             const Settings& settings);

 private:
  struct Ranks;
  std::unique_ptr<Ranks> ranks_;
};

}  // namespace v1
}  // namespace coppice
