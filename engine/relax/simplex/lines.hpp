#pragma once

#include <vector>

#include "engine/base/numbers.hpp"

namespace coppice {

/// Sparse vectors for inner loops: indices and values lie apart, and clearing keeps the memory.
struct Lines {
  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<double> values;

  [[nodiscard]] int size() const { return count_of(starts) - 1; }
  [[nodiscard]] int length(int line) const { return starts[line + 1] - starts[line]; }

  void clear() { truncate(0); }
  void truncate(int lines) {
    starts.resize(lines + 1);
    indices.resize(starts.back());
    values.resize(starts.back());
  }
  void push(int index, double value) {
    indices.push_back(index);
    values.push_back(value);
  }
  void end_line() { starts.push_back(count_of(indices)); }

  /// Calls visit(index, value).
  template <class Visit>
  void for_each(int line, const Visit& visit) const {
    const int* const index = indices.data();
    const double* const value = values.data();
    for (int at = starts[line], end = starts[line + 1]; at < end; ++at) visit(index[at], value[at]);
  }

  /// Becomes the transpose of `other`, whose indices are under `width`. Its lines are called name_of(line).
  template <class NameOf>
  void transpose(const Lines& other, int width, const NameOf& name_of) {
    starts.assign(width + 2, 0);
    for (const int index : other.indices) ++starts[index + 2];
    for (int line = 2; line < width + 2; ++line) starts[line] += starts[line - 1];
    indices.resize(other.indices.size());
    values.resize(other.values.size());
    for (int line = 0; line < other.size(); ++line) {
      other.for_each(line, [&, name = name_of(line)](int index, double value) {
        const int at = starts[index + 1]++;
        indices[at] = name;
        values[at] = value;
      });
    }
    starts.pop_back();
  }
};

}  // namespace coppice
