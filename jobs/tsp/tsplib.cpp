// TSPLIB 95: lines of KEY : value, and sections of numbers.

#include <array>
#include <map>
#include <set>

#include "engine/base/disjoint_sets.hpp"
#include "io/sheet/sheet.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "jobs/tsp/question.hpp"

namespace coppice::tsp {
namespace {

constexpr int most_matrix_cities = 14'000;

struct WeightType {
  Metric metric = Metric::matrix;
  int dimensions = 2;
};

const std::map<std::string, WeightType> weight_types{
    {"EXPLICIT", {Metric::matrix, 2}},  {"EUC_2D", {Metric::euclidean, 2}},
    {"EUC_3D", {Metric::euclidean, 3}}, {"MAN_2D", {Metric::manhattan, 2}},
    {"MAN_3D", {Metric::manhattan, 3}}, {"MAX_2D", {Metric::maximum, 2}},
    {"MAX_3D", {Metric::maximum, 3}},   {"CEIL_2D", {Metric::ceiling, 2}},
    {"GEO", {Metric::geo, 2}},          {"ATT", {Metric::att, 2}},
    {"XRAY1", {Metric::xray1, 3}},      {"XRAY2", {Metric::xray2, 3}}};

/// What each row lists. A triangle by columns is the other triangle by rows.
struct Layout {
  bool has_lower = true;
  bool has_diagonal = true;
  bool has_upper = true;
};

const std::map<std::string, Layout> layouts{
    {"FULL_MATRIX", {true, true, true}},     {"UPPER_ROW", {false, false, true}},
    {"LOWER_ROW", {true, false, false}},     {"UPPER_DIAG_ROW", {false, true, true}},
    {"LOWER_DIAG_ROW", {true, true, false}}, {"UPPER_COL", {true, false, false}},
    {"LOWER_COL", {false, false, true}},     {"UPPER_DIAG_COL", {true, true, false}},
    {"LOWER_DIAG_COL", {false, true, true}}};

std::string in_capitals(std::string_view word) {
  std::string text(word);
  for (char& letter : text)
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  return text;
}

std::string first_word(std::string_view line) {
  line = io::trim(line);
  return in_capitals(line.substr(0, line.find_first_of(": \t")));
}

class Reader {
 public:
  explicit Reader(const io::Text& text) : numbers_(text) {}

  Question read() {
    while (numbers_.has_more()) {
      if (!numbers_.starts_line() || io::parse_number(numbers_.peek())) numbers_.expect_end();
      const std::string_view line = io::trim(numbers_.line().line());
      const std::string key = first_word(line);
      if (key == "EOF") break;
      std::string_view value = io::trim(line.substr(key.size()));
      if (value.starts_with(':')) value.remove_prefix(1);
      const bool is_section = key.ends_with("_SECTION");
      is_section && !value.empty() && !io::is_blank(value[0]) ? void(numbers_.word(""))
                                                              : numbers_.skip_line();
      is_section ? read_section(key) : read_setting(key, first_word(value));
    }
    return finish();
  }

 private:
  template <class Value>
  [[nodiscard]] Value look_up(const std::map<std::string, Value>& table, const std::string& key,
                              const std::string& name) const {
    if (table.contains(name)) return table.at(name);
    std::string known;
    for (const auto& [choice, meaning] : table) known.append(known.empty() ? "" : ", ").append(choice);
    numbers_.fail(key + " is one of " + known + "; not " + io::quote(name));
  }

  void read_setting(const std::string& key, const std::string& value) {
    if (key == "DIMENSION") {
      const double size = io::parse_number(value).value_or(0);
      if (size < 1 || size > most_cities || size != std::floor(size) || instance_.size > 0)
        numbers_.fail("DIMENSION comes once, and is a whole number from 1 to 200,000");
      instance_.size = static_cast<int>(size);
    } else if (key == "TYPE") {
      if (value != "TSP" && value != "ATSP" && value != "HCP")
        numbers_.fail("the TYPE must be TSP, ATSP or HCP, not " + io::quote(value));
      type_ = value;
    } else if (key == "EDGE_WEIGHT_TYPE") {
      weights_ = look_up(weight_types, key, value);
    } else if (key == "EDGE_WEIGHT_FORMAT") {
      if (value != "FUNCTION") layout_ = look_up(layouts, key, value);
    } else if (key == "EDGE_DATA_FORMAT") {
      has_adjacency_lists_ = value == "ADJ_LIST";
    } else if (key == "NODE_COORD_TYPE") {
      has_third_coordinate_ = value == "THREED_COORDS";
    } else if (!io::is_one_of(key, {"NAME", "COMMENT", "DISPLAY_DATA_TYPE", "CAPACITY"})) {
      numbers_.fail("unknown keyword " + io::quote(key));
    }
  }

  void read_section(const std::string& key) {
    if (instance_.size == 0) numbers_.fail("DIMENSION must come before " + io::printable(key));
    if (key == "NODE_COORD_SECTION") {
      if (!weights_) numbers_.fail("EDGE_WEIGHT_TYPE must come before NODE_COORD_SECTION");
      instance_.points = read_points(has_third_coordinate_ ? 3 : weights_->dimensions);
    } else if (key == "DISPLAY_DATA_SECTION") {
      drawn_at_ = read_points(2);
    } else if (key == "EDGE_WEIGHT_SECTION") {
      read_matrix();
    } else if (key == "FIXED_EDGES_SECTION") {
      read_fixed_edges();
    } else if (key == "EDGE_DATA_SECTION") {
      read_edges();
    } else {
      numbers_.fail("a tour problem has no " + io::printable(key));
    }
  }

  /// Cities are numbered from 1, or all from 0.
  std::vector<Point> read_points(int dimensions) {
    const int size = instance_.size;
    numbers_.expect_room(size);
    std::vector<Point> points(size + 1);
    std::vector<bool> is_seen(size + 1);
    for (int count = 0; count < size; ++count) {
      const int city = numbers_.whole("the number of a city", 0, size);
      if (is_seen[city]) numbers_.fail("city " + std::to_string(city) + " is listed twice");
      is_seen[city] = true;
      if (is_seen[0] && is_seen[size]) numbers_.fail("cities are numbered from 0 or from 1, not both");
      points[city] = {numbers_.moderate("a coordinate"), numbers_.moderate("a coordinate"),
                      dimensions == 3 ? numbers_.moderate("a coordinate") : 0};
      if (numbers_.has_more() && !numbers_.starts_line() && numbers_.line().words().size() < 6)
        numbers_.fail("a city has a number and " + std::to_string(dimensions) + " coordinates, in one line");
    }
    first_city_ = is_seen[0] ? 0 : 1;
    points.erase(is_seen[0] ? points.end() - 1 : points.begin());
    return points;
  }

  [[nodiscard]] std::vector<double> empty_matrix() const {
    if (instance_.size > most_matrix_cities) numbers_.fail("a matrix may have 14,000 cities");
    std::vector<double> matrix(static_cast<std::size_t>(instance_.size) * instance_.size, infinity);
    return matrix;
  }

  void read_matrix() {
    if (!layout_) numbers_.fail("EDGE_WEIGHT_FORMAT must name a layout before EDGE_WEIGHT_SECTION");
    const auto [has_lower, has_diagonal, has_upper] = *layout_;
    const std::size_t size = instance_.size;
    numbers_.expect_room(static_cast<double>(size * (size - 1)) / (has_lower && has_upper ? 1 : 2));
    instance_.matrix = empty_matrix();
    for (std::size_t from = 0; from < size; ++from) {
      for (std::size_t to = 0; to < size; ++to) {
        if (!(to == from ? has_diagonal : (to < from ? has_lower : has_upper))) continue;
        const double value =
            to == from ? numbers_.number("an edge weight") : numbers_.moderate("an edge weight");
        instance_.matrix[from * size + to] = value;
        if (has_lower != has_upper) instance_.matrix[to * size + from] = value;
      }
    }
  }

  /// -1 at the end of a list.
  int next_city() {
    if (!numbers_.has_more() || first_word(numbers_.peek()) == "EOF") return -1;
    if (numbers_.peek() != "-1") return listed_city();
    numbers_.word("");
    return -1;
  }

  int listed_city() {
    return numbers_.whole("a city", first_city_, instance_.size - 1 + first_city_) - first_city_;
  }

  void read_fixed_edges() {
    const int size = instance_.size;
    const bool is_directed = type_ == "ATSP";
    std::vector<int> ends(2 * size);
    DisjointSets paths(size);
    std::set<Edge> seen;
    for (int from = next_city(); from >= 0; from = next_city()) {
      const int to = listed_city();
      if (!seen.insert(is_directed ? Edge{from, to} : undirected(from, to)).second) continue;
      instance_.fixed.push_back({from, to});
      const int most_at_city = std::max(++ends[from], ++ends[is_directed ? size + to : to]);
      if (most_at_city > (is_directed ? 1 : 2))
        numbers_.fail("no tour can hold all the fixed edges at this city");
      if (!paths.join(from, to) && count_of(seen) < size)
        numbers_.fail("the fixed edges close a cycle that misses some cities");
    }
  }

  void read_edges() {
    std::vector<Edge>& edges = edges_.emplace();
    for (int from = next_city(); from >= 0; from = next_city()) {
      for (int to = has_adjacency_lists_ ? next_city() : listed_city(); to >= 0;
           to = has_adjacency_lists_ ? next_city() : -1)
        edges.push_back({from, to});
    }
  }

  void keep_only(const std::vector<Edge>& edges) {
    std::vector<double> matrix = empty_matrix();
    const auto allow = [&](int from, int to) {
      matrix[static_cast<std::size_t>(from) * instance_.size + to] =
          weights_ ? instance_.length(from, to) : 1;
    };
    for (const std::vector<Edge>* list : std::array<const std::vector<Edge>*, 2>{&edges, &instance_.fixed}) {
      for (const auto [from, to] : *list) {
        allow(from, to);
        if (type_ != "ATSP") allow(to, from);
      }
    }
    instance_.matrix = std::move(matrix);
    instance_.metric = Metric::matrix;
  }

  Question finish() {
    if (instance_.size == 0) numbers_.fail("the file has no DIMENSION");
    if (!weights_ && !instance_.matrix.empty()) weights_ = WeightType{};
    if (!weights_ && (type_ != "HCP" || !edges_)) numbers_.fail("the file has no EDGE_WEIGHT_TYPE");
    instance_.metric = weights_.value_or(WeightType{}).metric;
    const bool is_explicit = instance_.metric == Metric::matrix;
    if (weights_ && (is_explicit ? instance_.matrix.empty() : instance_.points.empty()))
      numbers_.fail(is_explicit ? "the file has no EDGE_WEIGHT_SECTION"
                                : "the file has no NODE_COORD_SECTION");
    const bool is_geographic = drawn_at_.empty() && instance_.metric == Metric::geo;
    if (drawn_at_.empty()) drawn_at_ = instance_.points;
    if (is_geographic) std::ranges::transform(drawn_at_, drawn_at_.begin(), degrees_of_geo);
    if (edges_) keep_only(*edges_);
    // A fixed arc has a direction, also where the lengths have none.
    if (type_ == "ATSP" && !instance_.fixed.empty()) instance_.is_symmetric = false;
    for (int from = 0; from < instance_.size && is_explicit && type_ != "ATSP" && !instance_.fixed.empty();
         ++from) {
      for (int to = 0; to < from; ++to) {
        if (instance_.length(from, to) != instance_.length(to, from))
          numbers_.fail("the matrix is not symmetric, so its fixed edges need the TYPE ATSP");
      }
    }
    std::vector<std::string> names = io::numbered(instance_.size - 1 + first_city_);
    if (first_city_ == 0) names.insert(names.begin(), "0");
    return {std::move(instance_), Labels(std::move(names)), std::move(drawn_at_), is_geographic};
  }

  io::Numbers numbers_;
  Instance instance_;
  std::string type_;
  std::optional<WeightType> weights_;
  std::optional<Layout> layout_;
  std::optional<std::vector<Edge>> edges_;
  std::vector<Point> drawn_at_;
  bool has_adjacency_lists_ = false;
  bool has_third_coordinate_ = false;
  int first_city_ = 1;
};

}  // namespace

bool is_tsplib(const io::Text& text) {
  for (io::Lines lines(text); lines.next() && lines.number() < 100;) {
    if (io::is_one_of(first_word(lines.line()), {"DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION"}))
      return true;
  }
  return false;
}

Question read_tsplib(const io::Text& text) { return Reader(text).read(); }

}  // namespace coppice::tsp
