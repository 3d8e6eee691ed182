#include "coppice/session.hpp"

#include <gmock/gmock.h>

#include <array>
#include <cmath>

namespace coppice {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;
using testing::ThrowsMessage;

Model shop() {
  Model model;
  model.maximize();
  model.set_constant(1);
  const int desk = model.add_column("desk", {.cost = 5, .integer = true});
  const int seat = model.add_column("seat", {.cost = 4, .integer = true});
  model.add_row("wood", -no_bound, {{desk, 1}, {seat, 2}, {desk, 2}}, 17);
  model.add_row("time", 2, {{desk, 1}, {seat, 3}}, 14);
  return model;
}

TEST(Session, RunsJobsOnDataBuiltInCode) {
  Session session;
  const Answer best = session.run("solve", shop());
  EXPECT_EQ(best.status(), "optimal");
  EXPECT_EQ(best.number("objective"), 30);
  EXPECT_THAT(best.values("solution"), ElementsAre(Pair("desk", 5), Pair("seat", 1)));
  EXPECT_EQ(best.number("no such key"), std::nullopt);

  Input input(shop());
  input.attachments["rhs"] = "name,change\nwood,1";
  const Answer sweep = session.run("sweep", input, {{"threads", "1"}, {"quiet", "true"}});
  EXPECT_THAT(sweep.numbers("steps", "objective"), ElementsAre(30, 33));
  EXPECT_THAT(sweep.texts("steps", "from_exact"), ElementsAre("0", "1"));
  EXPECT_THAT(sweep.values("steps", "solution", 1), ElementsAre(Pair("desk", 4), Pair("seat", 3)));

  Graph graph;
  graph.add_link("#a, \"b\"", "<c> & d", 0.5);
  graph.add_link("<c> & d", "e");
  graph.add_node("<c> & d", 0.25);
  const Answer path =
      session.run("reliability", graph, {{"p", "0.75"}, {"terminal", "#a, \"b\""}, {"terminal", "e"}});
  EXPECT_EQ(path.number("reliability"), 0.5 * 0.25 * 0.75);
}

TEST(Session, FaultsAreExceptionsAndTheSessionGoesOn) {
  Session session;
  Model model = shop();
  EXPECT_THROW(model.add_column("desk", {}), std::invalid_argument);
  EXPECT_THROW(model.add_column("a b", {}), std::invalid_argument);
  EXPECT_THROW(model.add_column("x", {.lower = NAN}), std::invalid_argument);
  EXPECT_THROW(model.add_row("r", 0, {{2, 1}}, 1), std::invalid_argument);
  EXPECT_THROW(Graph().add_link("a", "b", 1.5), std::invalid_argument);
  EXPECT_THAT([&] { session.run("solve", model, {{"time_limit", "1"}}); },
              ThrowsMessage<InputError>(HasSubstr("did you mean 'time-limit'")));
  EXPECT_THAT([&] { session.run("solve", Input("m.lp", "Minimize\n x +\nEnd")); },
              ThrowsMessage<InputError>(HasSubstr("m.lp: line")));
  EXPECT_EQ(session.run("solve", model).number("objective"), 30);
}

TEST(Session, SettingsComeFromACommandLine) {
  const std::array words{"program", "--fresh", "--rhs-scale", "-0.1", "--out=a=b.h5"};
  EXPECT_THAT(settings_from(words.size(), words.data()),
              ElementsAre(Pair("fresh", "true"), Pair("out", "a=b.h5"), Pair("rhs-scale", "-0.1")));
}

}  // namespace
}  // namespace coppice
