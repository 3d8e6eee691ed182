#include "jobs/run/load.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/search/turns.hpp"

namespace coppice {
namespace {

/// What a deterministic job is told to keep busy.
constexpr int assumed_workers = 8;

/// The engine sees the searches' numbers as their tags.
class DeterministicJob final : public Job {
 public:
  explicit DeterministicJob(std::unique_ptr<Job> job) : job_(std::move(job)) {}

  std::vector<SearchStart> begin() override {
    std::vector<SearchStart> starts;
    add(job_->begin(), starts);
    return starts;
  }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    unheard_.at(finished.tag).ended = {*finished.spec, finished.findings};
    std::vector<SearchStart> starts;
    while (!unheard_.empty() && unheard_.begin()->second.ended) {
      const auto oldest = unheard_.extract(unheard_.begin());
      add(job_->hear(state_of(oldest.mapped())), starts);
    }
    return starts;
  }

  [[nodiscard]] std::optional<Ending> obstacle() const override { return job_->obstacle(); }
  [[nodiscard]] Bytes save() const override { return encode(started_, unheard_, job_->save()); }
  void restore(ByteView saved) override {
    ByteView own;
    Decoder{saved}(started_, unheard_, own);
    job_->restore(own);
  }

  void revise(std::vector<SearchState>& open) const override { job_->revise(open); }
  [[nodiscard]] bool surveys() const override { return job_->surveys(); }
  void begin_survey() override { job_->begin_survey(); }
  void survey(const std::vector<Task>& tasks) override { job_->survey(turns::subtrees_among(tasks)); }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    return job_->gauge(as_the_job_sees(open));
  }
  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    return job_->report(as_the_job_sees(open));
  }
  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return job_->check(result);
  }

 private:
  struct Ended {
    SearchSpec spec;
    Findings findings;

    static auto fields(auto& self) { return std::tie(self.spec, self.findings); }
  };
  struct Unheard {
    std::uint64_t tag = 0;  ///< the job's own
    std::optional<Ended> ended{};

    static auto fields(auto& self) { return std::tie(self.tag, self.ended); }
  };

  static SearchState state_of(const Unheard& search) {
    Ended ended = search.ended.value_or(Ended{});
    return {0, search.tag, std::make_shared<const SearchSpec>(std::move(ended.spec)),
            std::move(ended.findings)};
  }

  void add(std::vector<SearchStart> own, std::vector<SearchStart>& starts) {
    for (SearchStart& start : own) {
      unheard_[started_] = {start.tag};
      start.tag = started_++;
      starts.push_back(turns::start_in_turns(std::move(start)));
    }
  }

  /// A search that waits to be heard is open, without tasks.
  [[nodiscard]] std::vector<SearchState> as_the_job_sees(std::span<const SearchState> open) const {
    std::vector<SearchState> seen(open.begin(), open.end());
    for (SearchState& search : seen) search.tag = unheard_.at(search.tag).tag;
    for (const auto& [number, search] : unheard_) {
      if (search.ended) seen.push_back(state_of(search));
    }
    return seen;
  }

  std::unique_ptr<Job> job_;
  std::uint64_t started_ = 0;
  std::map<std::uint64_t, Unheard> unheard_;
};

}  // namespace

std::unique_ptr<Job> load_job(const JobKind& kind, JobRequest request) {
  if (kind.check_options != nullptr) kind.check_options(request.options);
  if (!request.options.flag("deterministic")) return kind.load(request);
  request.memory = infinity;
  request.workers = [] { return assumed_workers; };
  return std::make_unique<DeterministicJob>(kind.load(request));
}

}  // namespace coppice
