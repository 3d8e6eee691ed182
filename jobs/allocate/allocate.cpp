#include "jobs/allocate/allocate.hpp"

#include "jobs/allocate/answer.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::allocate {
namespace {

class Allocate final : public Job {
 public:
  explicit Allocate(const JobRequest& request) : question_(read_question(request)), sharing_(question_) {}

  std::vector<SearchStart> begin() override {
    if (!question_.is_feasible()) return {};
    return only(start_chain(sharing_));
  }
  std::vector<SearchStart> hear(const SearchState& finished) override {
    last_ = end_of<Sharing>(finished);
    return {};
  }
  [[nodiscard]] Bytes save() const override { return encode(last_); }
  void restore(ByteView saved) override { decode_into(saved, last_); }

  [[nodiscard]] bool surveys() const override { return true; }
  void survey(const std::vector<Task>& tasks) override {
    for (const Task& task : tasks) saved_ = decode<Sharing::State>(task.bytes());
  }

  /// Bounds take several passes over the items, and so as long as the search.
  [[nodiscard]] Gauge gauge(std::span<const SearchState> /*open*/) const override { return {}; }
  [[nodiscard]] io::Result report(std::span<const SearchState> /*open*/) const override {
    if (!question_.is_feasible()) return describe_infeasible(question_);
    if (last_) return describe(question_, sharing_, *last_);
    Sharing::State state = saved_;
    sharing_.unfold(state);
    io::Result result = describe(question_, sharing_, state);
    result.set("status", "stopped");
    return result;
  }
  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(question_, result);
  }

 private:
  Question question_;
  Sharing sharing_;
  std::optional<Sharing::State> last_;
  Sharing::State saved_;  ///< the open task of the latest checkpoint
};

io::Table main_table(const io::Result& result) {
  return table_or_none(result, result.find<io::Table>("steps") != nullptr ? "steps" : "allocation");
}

}  // namespace

JobKind allocate_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "allocate",
      .summary = "Share a budget of equal units among items with convex costs",
      .input = "FILE",
      .input_help = "CSV with an item in each row: its cost, as a formula or a table, and its bounds",
      .options = {{"budget", count, defines_run, "The number of units to share"},
                  {"up-to", count, defines_run,
                   "Also solve each larger budget up to this; without --budget, from the least on"}},
      .add_searches = add_tree<Chain<Sharing>>,
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Allocate>(request);
      },
      .main_table = main_table,
      .draw = [](const JobRequest& /*request*/, const io::Result& result) { return draw(result); },
  };
}

}  // namespace coppice::allocate
