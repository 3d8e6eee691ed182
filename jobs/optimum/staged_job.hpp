#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/job.hpp"
#include "jobs/optimum/best.hpp"

namespace coppice {

/// A minimisation that runs one search after another, until one proves the best solution. The shared
/// knowledge of each begins with a Best.
class StagedJob : public Job {
 public:
  std::vector<SearchStart> begin() final;
  std::vector<SearchStart> hear(const SearchState& finished) final;
  [[nodiscard]] Bytes save() const final { return encode(state_); }
  void restore(ByteView saved) final { decode_into(saved, state_); }
  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const final;
  /// `status`, `objective`, `bound`, `gap` and `method`, and then what describe() adds.
  [[nodiscard]] io::Result report(std::span<const SearchState> open) const final;

 protected:
  struct Stage {
    std::string method;
    bool is_exhaustive = false;  ///< its open tasks hold every solution that is better than the best
    SearchStart start;
  };

  virtual Stage first_stage() = 0;
  /// After a search that left a gap. With none, the job ends with an estimate.
  virtual std::optional<Stage> next_stage(const SearchState& finished) = 0;
  [[nodiscard]] virtual const Resolution& resolution() const = 0;
  /// How many units of the searches' costs make one of the input's.
  [[nodiscard]] virtual double units() const { return 1; }
  /// Lets a job finish a solution in a way that does not raise its cost, before it is shown.
  virtual void complete(Best& /*best*/) const {}
  /// The cost is infinity if there is no solution.
  virtual void describe(const Best& best, io::Result& result) const = 0;

  [[nodiscard]] const Best& best() const { return state_.best; }
  /// Of the last stage that was started.
  [[nodiscard]] const std::string& method() const { return state_.method; }
  /// The encoded Result of the first search, once that has ended.
  [[nodiscard]] const Bytes& first_result() const { return state_.first_result; }

 private:
  struct State {
    Best best;
    std::string method;
    Bytes first_result;

    static auto fields(auto& self) { return std::tie(self.best, self.method, self.first_result); }
  };

  std::vector<SearchStart> enter(Stage stage);
  [[nodiscard]] Best standing(std::span<const SearchState> open) const;

  State state_;
};

}  // namespace coppice
