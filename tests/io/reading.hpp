#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/model/model_reader.hpp"

namespace coppice::test {

inline io::InputFile file_of(std::string_view bytes, const std::string& name = "model") {
  return {name, Bytes(bytes.begin(), bytes.end())};
}

inline LinearModel read(std::string_view bytes, std::vector<std::string>* warnings = nullptr) {
  return io::read_model(io::decode_text(file_of(bytes)), "", [&](const std::string& message) {
    if (warnings != nullptr) warnings->push_back(message);
  });
}

/// The message with which the reader refuses the text.
inline std::string refusal(std::string_view bytes) {
  try {
    read(bytes);
  } catch (const io::InputError& error) {
    return error.what();
  }
  return "it was read";
}

inline std::vector<Term> row_of(const LinearModel& model, int row) {
  return {model.rows[row].begin(), model.rows[row].end()};
}

}  // namespace coppice::test
