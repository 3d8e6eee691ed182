#include "coppice/input.hpp"

#include <cmath>
#include <stdexcept>
#include <unordered_set>

#include "io/model/mps_writer.hpp"
#include "io/text/words.hpp"

namespace coppice::inline v1 {
namespace {

void require(bool holds, const std::string& name, const char* cause) {
  if (!holds) throw std::invalid_argument(io::quote(name) + cause);
}

void check_name(const std::string& name, const std::unordered_set<std::string>& taken) {
  require(!name.empty() && io::printable(name) == name && name.find(' ') == std::string::npos, name,
          " is no name: it must not be empty or have blanks");
  require(!taken.contains(name), name, " is already in the model");
}

std::string xml(const std::string& name) {
  require(!name.empty() && io::printable(name) == name, name, " is no name of a node");
  return io::replace_all(io::replace_all(io::replace_all(name, "&", "&amp;"), "<", "&lt;"), "\"", "&quot;");
}

std::string xml(std::optional<double> works, const std::string& owner) {
  require(!works || (*works >= 0 && *works <= 1), owner, " needs a probability from 0 to 1");
  return works ? R"(<data key="p">)" + io::format_number(*works) + "</data>" : "";
}

}  // namespace

struct Model::Data {
  LinearModel model;
  std::unordered_set<std::string> columns;
  std::unordered_set<std::string> rows;
};

Model::Model() : data_(std::make_unique<Data>()) {}
Model::Model(Model&& other) noexcept = default;
Model& Model::operator=(Model&& other) noexcept = default;
Model::~Model() = default;

void Model::maximize() { data_->model.maximize = true; }

void Model::set_constant(double constant) {
  require(std::isfinite(constant), "the constant", " must be finite");
  data_->model.offset = constant;
}

int Model::add_column(const std::string& name, const Column& column) {
  check_name(name, data_->columns);
  require(std::isfinite(column.cost) && column.lower < no_bound && column.upper > -no_bound, name,
          " has a cost or a bound that is not a number");
  data_->columns.insert(name);
  data_->model.column_names.push_back(name);
  return data_->model.add_column(column.cost, column.lower, column.upper, column.integer);
}

void Model::add_row(const std::string& name, double lower, const std::vector<Entry>& entries, double upper) {
  check_name(name, data_->rows);
  require(lower <= upper && lower < no_bound && upper > -no_bound, name,
          " has sides with no number between them");
  std::map<int, double> sums;
  for (const auto& [column, value] : entries) {
    require(column >= 0 && column < data_->model.column_count(), name, " has a column that the model lacks");
    require(std::isfinite(sums[column] += value), name, " has an entry that is not a number");
  }
  std::vector<Term> terms;
  for (const auto& [column, value] : sums) {
    if (value != 0) terms.push_back({column, value});
  }
  data_->rows.insert(name);
  data_->model.row_names.push_back(name);
  data_->model.add_row(terms, lower, upper);
}

std::string Model::mps() const { return io::write_mps(data_->model); }

void Graph::add_node(const std::string& name, std::optional<double> works) {
  std::ignore = xml(name) + xml(works, name);
  const auto [node, is_new] = nodes_.try_emplace(name);
  if (is_new) order_.push_back(name);
  if (works) node->second = works;
}

void Graph::add_link(const std::string& from, const std::string& to, std::optional<double> works) {
  links_ += R"(<edge source=")" + xml(from) + R"(" target=")" + xml(to) + R"(">)" +
            xml(works, from + " - " + to) + "</edge>\n";
  add_node(from);
  add_node(to);
}

std::string Graph::graphml() const {
  std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="p" for="all" attr.name="p" attr.type="double"/>
<graph edgedefault="undirected">
)";
  for (const std::string& name : order_)
    text += R"(<node id=")" + xml(name) + R"(">)" + xml(nodes_.at(name), name) + "</node>\n";
  return text + links_ + "</graph>\n</graphml>\n";
}

}  // namespace coppice::inline v1
