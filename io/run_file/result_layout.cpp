#include "io/run_file/result_layout.hpp"

namespace coppice::io {
namespace {

using Strings = std::vector<std::string>;
using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;

template <class Cell>
void write_cells(Hdf5Writer& file, const std::string& path, const std::vector<Cell>& cells) {
  file.write(path, cells);
}

void write_cells(Hdf5Writer& file, const std::string& path, const std::vector<bool>& flags) {
  file.write(path, Integers(flags.begin(), flags.end()));
}

void write_cells(Hdf5Writer& file, const std::string& path, const std::vector<Table::List>& lists) {
  Integers counts;
  NamedValues all;
  for (const Table::List& list : lists) {
    counts.push_back(list ? std::ssize(list->names) : -1);
    if (!list) continue;
    all.names.insert(all.names.end(), list->names.begin(), list->names.end());
    all.values.insert(all.values.end(), list->values.begin(), list->values.end());
  }
  file.add_group(path);
  file.write(path + "/count", counts);
  file.write(path + "/name", all.names);
  file.write(path + "/value", all.values);
}

void write_cells(Hdf5Writer& file, const std::string& path, const std::vector<Table::Vector>& vectors) {
  Integers counts;
  Reals all;
  for (const Table::Vector& numbers : vectors) {
    counts.push_back(std::ssize(numbers));
    all.insert(all.end(), numbers.begin(), numbers.end());
  }
  file.add_group(path);
  file.write(path + "/count", counts);
  file.write(path + "/value", all);
}

std::vector<Table::Vector> read_vectors(const Hdf5Reader& file, const std::string& path) {
  const Reals all = file.reals(path + "/value");
  std::vector<Table::Vector> vectors;
  std::int64_t at = 0;
  for (const std::int64_t count : file.integers(path + "/count")) {
    if (count < 0 || count > std::ssize(all) - at) throw Hdf5Error(path);
    vectors.emplace_back(all.begin() + at, all.begin() + at + count);
    at += count;
  }
  return vectors;
}

NamedValues read_list(const Hdf5Reader& file, const std::string& path) {
  NamedValues list{file.strings(path + "/name"), file.reals(path + "/value")};
  if (list.names.size() != list.values.size()) throw Hdf5Error(path);
  return list;
}

std::vector<Table::List> read_lists(const Hdf5Reader& file, const std::string& path) {
  const NamedValues all = read_list(file, path);
  std::vector<Table::List> lists;
  std::int64_t at = 0;
  for (const std::int64_t count : file.integers(path + "/count")) {
    Table::List& list = lists.emplace_back();
    if (count < 0) continue;
    if (count > std::ssize(all.names) - at) throw Hdf5Error(path);
    list = {{all.names.begin() + at, all.names.begin() + at + count},
            {all.values.begin() + at, all.values.begin() + at + count}};
    at += count;
  }
  return lists;
}

Table read_table(const Hdf5Reader& file, const std::string& group) {
  Table table;
  for (const std::string& name : file.members(group)) {
    const std::string path = std::string(group).append("/").append(name);
    Table::Column& column = table.columns.emplace_back(Table::Column{name, {}});
    switch (file.content(path)) {
      case Hdf5Reader::Content::strings: column.cells = file.strings(path); break;
      case Hdf5Reader::Content::reals: column.cells = file.reals(path); break;
      case Hdf5Reader::Content::group:
        if (file.members(path) == Strings{"count", "value"}) {
          column.cells = read_vectors(file, path);
        } else {
          column.cells = read_lists(file, path);
        }
        break;
      case Hdf5Reader::Content::integers: {
        const Integers flags = file.integers(path);
        column.cells = std::vector<bool>(flags.begin(), flags.end());
      }
    }
    if (std::visit([](const auto& cells) { return cells.size(); }, column.cells) != table.rows())
      throw Hdf5Error(path);
  }
  return table;
}

}  // namespace

void write_value(Hdf5Writer& file, const std::string& path, const Value& value) {
  std::visit(
      [&]<class T>(const T& held) {
        if constexpr (std::same_as<T, Null>) {
          file.write(path, Reals{});
        } else if constexpr (std::same_as<T, NamedValues>) {
          file.add_group(path);
          file.write(path + "/name", held.names);
          file.write(path + "/value", held.values);
        } else if constexpr (std::same_as<T, Table>) {
          file.add_group(path);
          for (const Table::Column& column : held.columns) {
            std::visit([&](const auto& cells) { write_cells(file, path + "/" + column.name, cells); },
                       column.cells);
          }
        } else {
          file.write(path, std::vector<T>{held});
        }
      },
      value);
}

Value read_value(const Hdf5Reader& file, const std::string& path) {
  switch (file.content(path)) {
    case Hdf5Reader::Content::integers: return only(file.integers(path), path);
    case Hdf5Reader::Content::strings: return only(file.strings(path), path);
    case Hdf5Reader::Content::reals: {
      const Reals values = file.reals(path);
      return values.empty() ? Value() : Value(only(values, path));
    }
    case Hdf5Reader::Content::group: break;
  }
  if (file.members(path) != Strings{"name", "value"}) return read_table(file, path);
  return read_list(file, path);
}

}  // namespace coppice::io
