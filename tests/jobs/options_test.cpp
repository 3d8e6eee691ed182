#include "jobs/options.hpp"

#include <gtest/gtest.h>

#include "io/text/input_error.hpp"

namespace coppice {
namespace {

std::optional<double> parsed(OptionType type, const std::string& text) {
  Options options;
  try {
    options.set({"name", type, OptionRole::sitting, ""}, text);
  } catch (const io::InputError&) {
    return {};
  }
  return options.number("name");
}

void expect_values(OptionType type, std::initializer_list<std::pair<const char*, double>> good,
                   std::initializer_list<const char*> bad) {
  for (const auto& [text, value] : good) EXPECT_EQ(parsed(type, text), value) << text;
  for (const char* text : bad) EXPECT_EQ(parsed(type, text), std::nullopt) << text;
}

TEST(Options, Durations) {
  expect_values(OptionType::duration,
                {{"90", 90},
                 {"0.5", 0.5},
                 {"15m", 900},
                 {"2h", 7200},
                 {"1.5d", 129600},
                 {"250ms", 0.25},
                 {"01:30:00", 5400},
                 {"2:30", 150},
                 {"2-12:00:00", 216000}},
                {"", "-1", "soon", "1:99", "1:2:3:4", "inf", "nan", "5x", "1-2:00"});
}

TEST(Options, Sizes) {
  expect_values(OptionType::size,
                {{"4G", 0x1p32}, {"1.5gb", 0x1.8p30}, {"500MiB", 500 * 0x1p20}, {"2097152", 0x1p21}},
                {"4", "G", "-1G", "4 gallons"});
}

TEST(Options, FractionsAndCounts) {
  expect_values(OptionType::fraction, {{"0.01", 0.01}, {"1%", 0.01}, {"1e-4", 1e-4}, {"0", 0}},
                {"5", "-0.1", "%", "x"});
  expect_values(OptionType::positive_count, {{"3", 3}, {"1e6", 1e6}}, {"0", "-1", "2.5", "two"});
}

}  // namespace
}  // namespace coppice
