#pragma once

// A batch file as it is written, before its keys have any meaning.

#include <optional>
#include <string>
#include <vector>

#include "io/text/text.hpp"

namespace coppice::batch {

struct Value {
  std::vector<std::string> texts;  ///< one, unless it is a list
  bool is_list = false;
  bool is_flag = false;
};

struct Setting {
  std::string key;
  int line = 0;
  bool is_varied = false;
  std::vector<Value> values;  ///< one, unless it is varied
};

struct Section {
  int line = 0;
  std::vector<Setting> settings;  ///< in the order of the file

  [[nodiscard]] const Setting* find(const std::string& key) const;
};

struct BatchFile {
  Section top;  ///< the keys outside these tables
  Section defaults;
  Section slurm;
  std::vector<Section> jobs;
};

/// Throws io::InputError.
BatchFile read_batch_file(const io::Text& text);

}  // namespace coppice::batch
