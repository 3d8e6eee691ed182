#pragma once

// What a job can be run on: a model or a network built in code, a text, or a file.

#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace coppice::inline v1 {

inline constexpr double no_bound = std::numeric_limits<double>::infinity();

/// A mixed-integer linear program. It minimises unless told otherwise.
///
/// Names must be distinct and have no blanks, and numbers must not be NaN; otherwise a member throws
/// std::invalid_argument and changes nothing.
class Model {
 public:
  struct Column {
    double cost = 0;
    double lower = 0;
    double upper = no_bound;
    bool integer = false;
  };
  struct Entry {
    int column = 0;
    double value = 0;
  };

  Model();
  Model(Model&& other) noexcept;
  Model& operator=(Model&& other) noexcept;
  ~Model();

  void maximize();
  void set_constant(double constant);
  /// Returns the column's number, from 0.
  int add_column(const std::string& name, const Column& column);
  /// lower <= sum of the entries <= upper. Entries of one column add up.
  void add_row(const std::string& name, double lower, const std::vector<Entry>& entries, double upper);

  /// The model as a file in free MPS.
  [[nodiscard]] std::string mps() const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

/// A network whose parts may fail. Without a probability that it works, a part gets that of the setting `p`
/// or `node-p`.
class Graph {
 public:
  /// Needed only for a node with a probability, or without a link.
  void add_node(const std::string& name, std::optional<double> works = {});
  void add_link(const std::string& from, const std::string& to, std::optional<double> works = {});

  [[nodiscard]] std::string graphml() const;

 private:
  std::vector<std::string> order_;
  std::map<std::string, std::optional<double>> nodes_;
  std::string links_;
};

/// The run file keeps it, so the program `coppice` can resume, verify and report what a library call began.
struct Input {
  // NOLINTBEGIN(google-explicit-constructor): a model or a graph is an input
  Input(const Model& model) : name("model.mps"), text(model.mps()) {}
  Input(const Graph& graph) : name("network.graphml"), text(graph.graphml()) {}
  // NOLINTEND(google-explicit-constructor)
  /// In any format that the job reads. Without a text, rank 0 reads the file of that name.
  explicit Input(std::string file_name, std::optional<std::string> file_text = {})
      : name(std::move(file_name)), text(std::move(file_text)) {}

  std::string name;
  std::optional<std::string> text;
  /// By setting, such as `rhs` or `start`: the text of the file that it would name.
  std::map<std::string, std::string> attachments;
};

}  // namespace coppice::inline v1
