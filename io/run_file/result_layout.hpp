#pragma once

// A value of a result as datasets.

#include "io/result/result.hpp"
#include "io/run_file/hdf5_file.hpp"

namespace coppice::io {

void write_value(Hdf5Writer& file, const std::string& path, const Value& value);
Value read_value(const Hdf5Reader& file, const std::string& path);

/// The value of a dataset that must have exactly one.
template <class T>
T only(std::vector<T> values, const std::string& path) {
  if (values.size() != 1) throw Hdf5Error(path);
  return std::move(values.front());
}

}  // namespace coppice::io
