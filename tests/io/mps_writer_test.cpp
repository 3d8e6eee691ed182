#include "io/model/mps_writer.hpp"

#include <gtest/gtest.h>

#include "engine/base/random.hpp"
#include "io/model/model_reader.hpp"
#include "tests/io/reading.hpp"

namespace coppice::test {
namespace {

LinearModel drawn_model(Random& random) {
  const auto value = [&] { return random.between(-40, 40) / 10.0; };
  const auto ends = [&] {
    const int low = random.between(-40, 40);
    return std::pair(random.chance(0.3) ? -infinity : low / 10.0,
                     random.chance(0.3) ? infinity : (low + random.below(3) * 7) / 10.0);
  };
  const std::vector<std::string> names{"objective", "RHS", "S1", "BND", "M", "1", "$x", "ENDATA"};
  LinearModel model;
  model.maximize = random.chance(0.5);
  model.offset = value();
  model.column_names = model.row_names = names;
  model.add_column(value(), 0, 1, true);
  while (model.column_count() < count_of(names)) {
    const auto [lower, upper] = ends();
    const int column = model.add_column(value(), lower, upper, random.chance(0.5));
    if (random.chance(0.2)) model.semicontinuous.push_back(column);
  }
  while (model.row_count() < count_of(names)) {
    std::vector<Term> terms;
    for (int column = 0; column < model.column_count(); ++column) {
      if (const double entry = value() / 3; entry != 0 && random.chance(0.4))
        terms.push_back({column, entry});
    }
    const auto [lower, upper] = ends();
    model.add_row(terms, lower, upper);
  }
  model.sets = {{1, {3, 2, 5}}, {2, {2, 4, 1}}};
  model.indicators = {{2, 0, random.chance(0.5)}};
  return model;
}

TEST(MpsWriter, TheReaderGetsTheSameModelBack) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const LinearModel model = drawn_model(random);
    const std::string text = io::write_mps(model);
    ASSERT_EQ(io::read_model({"model.mps", text}, "", [](const std::string& warning) { FAIL() << warning; }),
              model)
        << text;
    ASSERT_EQ(decode<LinearModel>(encode(model)), model);
  }
}

}  // namespace
}  // namespace coppice::test
