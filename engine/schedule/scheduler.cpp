#include "engine/schedule/scheduler.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "engine/base/memory_fence.hpp"
#include "engine/schedule/host.hpp"
#include "engine/schedule/leader.hpp"
#include "engine/schedule/memory_guard.hpp"
#include "engine/schedule/threads.hpp"

namespace coppice {
namespace {

// Seconds. MPI cannot wait for a message without spinning, so the steering thread polls: often just after
// a message, when more tend to follow, and less often as the silence grows. While all workers are busy each
// poll takes a CPU from one of them, so it polls seldom, unless a long message needs it to move on.
constexpr double shortest_nap = 30e-6;
constexpr double longest_idle_nap = 0.001;
constexpr double busy_nap = 0.002;
constexpr double watch_every = 0.02;

constexpr std::size_t long_message_bytes = 16384;
/// How often a save copies the searches' problems and findings.
constexpr std::size_t copies_in_a_save = 3;
/// For the file library and a few chunks.
constexpr std::size_t buffers_of_a_save = std::size_t{8} << 20;

void loop_with_idle_workers(int count, const std::function<void(int)>& body) {
  const auto fenced = [&](int index) {
    const MemoryFence fence(true);
    body(index);
  };
  const MemoryFence lowered(false);
  Threads::loop(count, fenced);
}

}  // namespace

class Scheduler::Impl {
 public:
  Impl(Cluster& cluster, const Catalog& catalog, const RankSettings& settings)
      : cluster_(cluster),
        catalog_(catalog),
        node_limit_(settings.node_limit),
        threads_(settings.threads),
        pool_(cluster, settings.threads,
              {[this](int worker) { start(worker); }, [this] { ring(); }, program_seconds,
               loop_with_idle_workers},
              Slice::unlimited, settings.node_limit),
        rank_(cluster, pool_, catalog, settings.seed),
        memory_(settings.memory_limit) {}

  ~Impl() {
    pool_.halt();
    std::unique_lock lock(mutex_);
    bell_.wait(lock, [&] { return workers_running_ == 0; });
  }

  Outcome lead(Lead lead) {
    Leader leader(rank_, catalog_, std::move(lead), node_limit_);
    for (;;) {
      const double next = leader.step(watch(copies_in_a_save * leader.state_bytes()));
      if (std::optional<Outcome>& outcome = leader.outcome()) return std::move(*outcome);
      nap_until(next);
    }
  }

  void follow() {
    while (!cluster_.dismissed()) nap_until(rank_.step(watch(0)));
  }

 private:
  /// An idle worker holds no thread, so oneTBB is free to put it to sleep or into a parallel loop.
  void start(int worker) {
    {
      const std::scoped_lock lock(mutex_);
      ++workers_running_;
    }
    threads_.start([this, worker] {
      for (bool has_task = true; has_task; has_task = pool_.commit(worker)) pool_.explore(worker);
      const std::scoped_lock lock(mutex_);
      if (--workers_running_ == 0) bell_.notify_one();
    });
  }

  void ring() {
    const std::scoped_lock lock(mutex_);
    rung_ = true;
    bell_.notify_one();
  }

  /// Looks at signals and memory, and returns the time. The last save must still find its `reserve`.
  double watch(std::size_t reserve) {
    const double now = program_seconds();
    if (stop_signalled()) rank_.raise_alarm(Ending::signal);
    if (now >= next_watch_) {
      next_watch_ = now + watch_every;
      reserve += pool_.capture_bytes();
      reserve_memory(reserve);
      const MemoryGuard::Verdict verdict =
          memory_.judge(resident_memory() + reserve + buffers_of_a_save, pool_.queued_tasks());
      pool_.set_short_of_memory(verdict != MemoryGuard::Verdict::ample);
      if (verdict == MemoryGuard::Verdict::stop) rank_.raise_alarm(Ending::memory_limit);
    }
    return now;
  }

  void nap_until(double time) {
    const double now = program_seconds();
    double nap = std::min(time, next_watch_) - now;
    if (nap <= 0) return;
    if (cluster_.size() > 1) {
      if (std::exchange(messages_seen_, rank_.messages_received()) != rank_.messages_received()) {
        last_event_ = now;
      }
      const double idle_nap = std::clamp((now - last_event_) / 4, shortest_nap, longest_idle_nap);
      const bool can_wait = pool_.all_workers_busy() && cluster_.backlog() < long_message_bytes;
      nap = std::min(nap, can_wait ? busy_nap : idle_nap);
    }
    std::unique_lock lock(mutex_);
    if (bell_.wait_for(lock, std::chrono::duration<double>(nap), [&] { return rung_; })) {
      last_event_ = program_seconds();
    }
    rung_ = false;
  }

  Cluster& cluster_;
  const Catalog& catalog_;
  const std::uint64_t node_limit_;
  Threads threads_;
  Pool pool_;
  Rank rank_;
  MemoryGuard memory_;
  double next_watch_ = 0;
  double last_event_ = 0;
  std::uint64_t messages_seen_ = 0;

  std::mutex mutex_;  // guards the two below; it is taken inside the pool's lock, never around it
  bool rung_ = false;
  int workers_running_ = 0;
  std::condition_variable bell_;
};

Scheduler::Scheduler(Cluster& cluster, const Catalog& catalog, const RankSettings& settings)
    : impl_(std::make_unique<Impl>(cluster, catalog, settings)) {}

Scheduler::~Scheduler() = default;

Outcome Scheduler::lead(Lead lead) { return impl_->lead(std::move(lead)); }

void Scheduler::follow() { impl_->follow(); }

}  // namespace coppice
