// Judges the exact text of a result by the input's rows, with signs and ranks alone.

#include <cmath>

#include "engine/base/random.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"
#include "jobs/vertices/answer.hpp"

namespace coppice::vertices {
namespace {

constexpr std::uint64_t prime = (std::uint64_t{1} << 31) - 1;
using Residues = std::vector<std::uint32_t>;

int exact_rank(std::vector<Integers> rows) {
  int rank = 0;
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    const auto pivot = std::ranges::find_if(*row, &Integer::sign);
    if (pivot == row->end()) continue;
    ++rank;
    for (auto later = row + 1; later != rows.end(); ++later) {
      const Integer& entry = (*later)[pivot - row->begin()];
      if (entry != 0) *later = combine(*pivot, *later, -entry, *row);
    }
  }
  return rank;
}

/// The ranks of sets of rows, from some column on.
class Ranks {
 public:
  Ranks(const Polyhedron& polyhedron, int first) : polyhedron_(polyhedron), first_(first) {
    for (const Cone::Row& row : polyhedron.rows) {
      Residues& residues = residues_.emplace_back();
      int nonzeros = 0;
      int last = 0;
      for (const Integer& entry : std::span(row.normal).subspan(first)) {
        if (entry != 0) std::tie(nonzeros, last) = std::pair(nonzeros + 1, count_of(residues));
        residues.push_back(static_cast<std::uint32_t>((entry % prime).small()));
      }
      units_.push_back(nonzeros == 1 ? last : -1);
    }
  }

  /// The rank, which cannot pass `most`. Modulo a prime it is never too high, so only a lower one needs whole
  /// numbers.
  int of(const std::vector<int>& rows, int most) {
    if (modular_rank(rows, most) >= most) return most;
    std::vector<Integers> matrix;
    for (const int row : rows) {
      const Integers& normal = polyhedron_.rows[row].normal;
      matrix.emplace_back(normal.begin() + first_, normal.end());
    }
    return exact_rank(std::move(matrix));
  }

 private:
  int modular_rank(const std::vector<int>& rows, int wanted) {
    // A row with one entry takes its column away.
    is_taken_.assign(polyhedron_.dimension - first_, 0);
    for (const int row : rows) {
      if (units_[row] >= 0) is_taken_[units_[row]] = 1;
    }
    columns_.clear();
    for (int column = 0; column < count_of(is_taken_); ++column) {
      if (is_taken_[column] == 0) columns_.push_back(column);
    }
    const std::size_t width = columns_.size();
    const int taken = count_of(is_taken_) - count_of(columns_);
    basis_.resize(width * (width + 1));
    pivots_.clear();
    for (const int row : rows) {
      if (taken + count_of(pivots_) >= wanted) break;
      if (units_[row] >= 0) continue;
      const std::span next = std::span(basis_).subspan(pivots_.size() * width, width);
      for (std::size_t at = 0; at < width; ++at) next[at] = residues_[row][columns_[at]];
      for (std::size_t earlier = 0; earlier < pivots_.size(); ++earlier)
        eliminate(next, &basis_[earlier * width], pivots_[earlier]);
      const auto pivot = std::ranges::find_if(next, [](std::uint32_t entry) { return entry != 0; });
      if (pivot != next.end()) pivots_.push_back(pivot - next.begin());
    }
    return taken + count_of(pivots_);
  }

  static void eliminate(std::span<std::uint32_t> row, const std::uint32_t* other, std::size_t pivot) {
    if (row[pivot] == 0) return;
    const std::uint64_t times = other[pivot];
    const std::uint64_t minus = prime - row[pivot];
    for (std::size_t at = 0; at < row.size(); ++at)
      row[at] = static_cast<std::uint32_t>((times * row[at] + minus * other[at]) % prime);
  }

  const Polyhedron& polyhedron_;
  int first_;
  std::vector<Residues> residues_;
  std::vector<int> units_;  ///< of each row: its only column, or -1
  std::vector<std::uint8_t> is_taken_;
  std::vector<int> columns_;
  Residues basis_;
  std::vector<std::size_t> pivots_;
};

class Inspector {
 public:
  Inspector(const Question& question, const io::Result& result)
      : question_(question), polyhedron_(question.polyhedron), result_(result), ranks_(polyhedron_, first()) {
    for (const Cone::Row& row : polyhedron_.rows) forms_.emplace_back(row.normal);
  }

  void inspect() {
    const std::string status = result_.status();
    const char* main = polyhedron_.is_hull ? "facets" : "vertices";
    const bool is_whole = status != "stopped" && polyhedron_.gain.empty();
    if (status == "stopped")
      require(result_.find<std::int64_t>("count") == nullptr, "a stopped run gives a count");
    if (is_whole)
      require(result_.at<std::int64_t>("count") == size_of(main), "the count is not that of the list");
    if (status != "stopped")
      require((status == "infeasible") == (size_of(main) == 0 && !polyhedron_.is_hull),
              "the status belies the list");
    inspect_lines();
    for (int row = 0; row < size_of(main); ++row) inspect_extreme(vector_at(main, row));
    for (int row = 0; row < size_of("rays"); ++row) inspect_extreme(vector_at("rays", row));
    std::ranges::sort(marks_);
    require(std::ranges::adjacent_find(marks_) == marks_.end(), "an entry is listed twice");
    if (is_whole && polyhedron_.limits.empty()) inspect_edges();
    if (!polyhedron_.gain.empty()) inspect_best(status);
  }

 private:
  [[nodiscard]] int first() const { return polyhedron_.is_hull ? 0 : 1; }
  [[nodiscard]] int size_of(const char* key) const {
    const auto* table = result_.find<io::Table>(key);
    return table == nullptr ? 0 : static_cast<int>(table->rows());
  }

  /// In the coordinates of the cone.
  Integers vector_at(std::string_view key, int row) {
    const auto& table = result_.at<io::Table>(key);
    const io::Table::Vector& values = table.at<io::Table::Vector>("values", row);
    io::split_words(table.at<std::string>("exact", row), words_);
    require(count_of(words_) == polyhedron_.dimension - first() && values.size() == words_.size(),
            "an entry has the wrong length");
    Integers x(first(), key == "vertices" ? 1 : 0);
    x.reserve(polyhedron_.dimension);
    Integer scale = 1;
    Integer below = 1;
    std::string_view tail;  // as `below` was written
    for (std::size_t at = 0; at < words_.size(); ++at) {
      const std::size_t slash = std::min(words_[at].find('/'), words_[at].size());
      const std::optional<Integer> above = Integer::parse(words_[at].substr(0, slash));
      if (std::exchange(tail, words_[at].substr(slash)) != words_[at].substr(slash))
        below = tail.empty() ? 1 : Integer::parse(tail.substr(1)).value_or(0);
      if (!above || below <= 0) throw std::runtime_error(io::quote(words_[at]) + " is no fraction");
      require(values[at] == quotient(*above, below), "a value differs from its exact text");
      if (below != scale && below != 1 && scale % below != 0) {
        const Integer more = below / gcd(scale, below);
        for (Integer& entry : x) entry = entry * more;
        scale = scale * more;
      }
      x.push_back(below == scale ? *above : *above * (scale / below));
    }
    return x;
  }

  void inspect_lines() {
    const char* key = polyhedron_.is_hull ? "equations" : "lines";
    for (int row = 0; row < size_of(key); ++row) {
      const Integers& line = lines_.emplace_back(vector_at(key, row));
      require(std::ranges::none_of(forms_, [&](const Form& form) { return form.sign_at(line) != 0; }),
              "a line or an equation does not hold");
    }
    require(exact_rank(lines_) == count_of(lines_), "the lines or equations depend on each other");
    rank_ = polyhedron_.dimension - count_of(lines_);
    if (result_.status() != "stopped" || size_of("vertices") == 0) return;
    rank_ = ranks_.of(rows_where([](const Cone::Row& /*row*/) { return true; }), rank_ - 1) + 1;
  }

  [[nodiscard]] std::vector<int> rows_where(const auto& is_wanted) const {
    std::vector<int> rows;
    for (int row = 0; row < count_of(forms_); ++row) {
      if (is_wanted(polyhedron_.rows[row])) rows.push_back(row);
    }
    return rows;
  }

  /// Where the tight rows are independent, leaving out any one gives an edge, and that must come up twice.
  void inspect_edges() {
    // The facet at infinity is not listed.
    if (polyhedron_.is_hull && !rows_where([](const Cone::Row& row) { return row.normal[0] == 0; }).empty())
      return;
    if (loose_ends_ == 0) return;
    const std::vector<int> equations = rows_where(std::mem_fn(&Cone::Row::is_equation));
    const int spare = count_of(equations) - ranks_.of(equations, count_of(equations));
    require(most_tight_ - spare > rank_ - 1, "the list is not complete: an edge has only one end in it");
  }

  /// Leaves the rows on which x lies in tight_.
  void inspect_signs(const Integers& x, bool is_direction) {
    tight_.clear();
    std::vector<int> positives(polyhedron_.limits.size());
    for (int row = 0; row < count_of(forms_); ++row) {
      const int sign = forms_[row].sign_at(x);
      require(sign == 0 || (sign > 0 && !polyhedron_.rows[row].is_equation),
              "an entry breaks a row of the input");
      if (sign == 0) tight_.push_back(row);
      for (const int limit : polyhedron_.rows[row].limits) positives[limit] += sign;
    }
    for (std::size_t at = 0; at < positives.size(); ++at) {
      const auto [least, most] = polyhedron_.limits[at];
      require(positives[at] <= most && (is_direction || positives[at] >= least), "an entry breaks a limit");
    }
  }

  void inspect_extreme(const Integers& x) {
    const bool is_direction = !polyhedron_.is_hull && x[0] == 0;
    inspect_signs(x, is_direction);
    const bool is_vertex = !polyhedron_.is_hull && !is_direction;
    require(is_vertex || tight_.size() < forms_.size(), "a ray is a line, or a facet an equation");
    const int needed = rank_ - (is_direction ? 2 : 1);
    require(ranks_.of(tight_, needed) == needed, "an entry is not extreme");
    require(!polyhedron_.is_hull ||
                std::ranges::any_of(tight_, [&](int row) { return polyhedron_.rows[row].normal[0] != 0; }),
            "a facet touches no point");
    // Extreme rays differ in their tight rows, of which these are 128 bits of a hash.
    if (is_direction) tight_.push_back(count_of(forms_));  // the row of the first coordinate
    std::pair<std::uint64_t, std::uint64_t> mark;
    for (const int row : tight_) mark = {mark.first ^ scramble(row + 1), scramble(mark.second + row + 1)};
    marks_.push_back(mark);
    most_tight_ = std::max(most_tight_, count_of(tight_));
    for (const int row : tight_) {
      if (row == count_of(forms_) || !polyhedron_.rows[row].is_equation)
        loose_ends_ ^= scramble(~(mark.first ^ scramble(row + 1)));
    }
  }

  void inspect_best(const std::string& status) {
    const auto* objective = result_.find<double>("objective");
    const auto* bound = result_.find<double>("bound");
    if (size_of("vertices") == 0) return require(objective == nullptr, "an objective has no vertex");
    Integers x = vector_at("vertices", 0);
    const Rational value = question_.objective_at(x);
    const auto rise_along = [&](const Integers& direction) {
      Rational rise;
      for (std::size_t at = 1; at < x.size(); ++at)
        rise += question_.objective[at] * direction[at].rational();
      return question_.maximize ? rise.sign() : -rise.sign();
    };
    const bool has_slope = std::ranges::any_of(lines_, rise_along);
    if (status == "unbounded") {
      if (has_slope) return;
      const Integers ray = vector_at("rays", 0);
      require(rise_along(ray) > 0, "the ray does not improve the objective");
      return inspect_signs(combine(1, x, 1, ray), false);
    }
    const auto rounded = static_cast<double>(value);
    require(result_.at<std::string>("objective_exact") == value.text() &&
                (std::isinf(rounded) || (objective != nullptr && *objective == rounded)),
            "the objective is not that of the vertex");
    require(bound == nullptr || (question_.maximize ? *bound >= rounded : *bound <= rounded),
            "the vertex beats the bound");
    require(status != "optimal" ||
                (!has_slope && (std::isinf(rounded) || (bound != nullptr && *bound == rounded))),
            "the optimum is not proved");
    const auto& [names, values] = result_.at<io::NamedValues>("solution");
    io::NamedValues wanted;
    for (std::size_t at = 1; at < x.size(); ++at) {
      if (x[at] != 0) wanted.names.push_back(question_.variables[at - 1]);
      if (x[at] != 0) wanted.values.push_back(quotient(x[at], x[0]));
    }
    require(names == wanted.names && values == wanted.values, "the solution is not the vertex");
  }

  const Question& question_;
  const Polyhedron& polyhedron_;
  const io::Result& result_;
  Ranks ranks_;
  std::vector<Form> forms_;
  std::vector<Integers> lines_;
  int rank_ = 0;  ///< of all rows of the cone
  std::vector<std::string_view> words_;
  std::vector<int> tight_;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> marks_;
  int most_tight_ = 0;
  std::uint64_t loose_ends_ = 0;  ///< a hash of the edges that came up once
};

}  // namespace

std::optional<std::string> fault_in_answer(const Question& question, const io::Result& result) {
  try {
    Inspector(question, result).inspect();
    return {};
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

}  // namespace coppice::vertices
