#include "engine/schedule/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <stdexcept>
#include <utility>

#include "engine/base/random.hpp"
#include "engine/schedule/leader.hpp"

namespace coppice {
namespace {

/// No worker anywhere for this many seconds is a stall.
constexpr double stall_after = 60;

void plain_loop(int count, const std::function<void(int)>& body) {
  for (int index = 0; index < count; ++index) body(index);
}

/// Events of the same time run in the order in which they were added.
class Agenda {
 public:
  void add(double time, std::function<void()> action) {
    events_.push_back({time, added_++, std::move(action)});
    std::ranges::push_heap(events_, is_later);
  }
  [[nodiscard]] double next_time() const { return events_.empty() ? infinity : events_.front().time; }
  std::function<void()> take() {
    std::ranges::pop_heap(events_, is_later);
    std::function<void()> action = std::move(events_.back().action);
    events_.pop_back();
    return action;
  }

 private:
  struct Event {
    double time = 0;
    std::uint64_t number = 0;
    std::function<void()> action;
  };
  static constexpr auto is_later = [](const Event& a, const Event& b) {
    return a.time != b.time ? a.time > b.time : a.number > b.number;
  };

  std::vector<Event> events_;
  std::uint64_t added_ = 0;
};

class Simulation {
 public:
  Simulation(const VirtualCluster& cluster, const Catalog& catalog, Lead lead)
      : cluster_(cluster), random_(cluster.settings.seed) {
    for (int rank = 0; rank < cluster.ranks; ++rank) machines_.emplace_back(*this, rank, catalog);
    leader_ = std::make_unique<Leader>(machines_[0].protocol, catalog, std::move(lead),
                                       cluster.settings.node_limit);
    machines_[0].wake_at(0);
  }

  Simulated run() {
    while (!leader_->outcome()) {
      if (agenda_.next_time() == infinity || now_ > last_work_ + stall_after)
        throw std::logic_error("the ranks have stalled");
      if (agenda_.next_time() >= cluster_.kill_at) break;
      now_ = agenda_.next_time();
      agenda_.take()();
    }
    Simulated simulated{std::move(leader_->outcome()), now_,
                        worked_ / (now_ * cluster_.ranks * cluster_.settings.threads), 0, longest_freeze_};
    for (const Machine& machine : machines_) {
      simulated.most_messages = std::max(simulated.most_messages, machine.protocol.messages_received());
    }
    return simulated;
  }

 private:
  struct Machine final : Transport {
    Machine(Simulation& owner, int rank, const Catalog& catalog)
        : world(owner),
          number(rank),
          pool(*this, owner.cluster_.settings.threads,
               {[this](int worker) { world.agenda_.add(world.now_, [this, worker] { work(worker); }); },
                [this] { was_notified = true; }, [this] { return world.now_; }, plain_loop},
               owner.cluster_.slice_nodes, owner.cluster_.settings.node_limit),
          protocol(*this, pool, catalog, owner.cluster_.settings.seed) {}

    [[nodiscard]] int rank() const override { return number; }
    [[nodiscard]] int size() const override { return world.cluster_.ranks; }
    [[nodiscard]] std::size_t backlog() const override { return bytes_in_flight; }

    void send(int to, Bytes bytes) override {
      const VirtualCluster& cluster = world.cluster_;
      const double draw = world.random_.unit();  // cubed: most messages are quick, and a few are very late
      const double latency =
          cluster.least_latency + (cluster.most_latency - cluster.least_latency) * draw * draw * draw;
      wire_free_at = std::max({wire_free_at, thread_free_at, world.now_}) +
                     static_cast<double>(bytes.size()) / cluster.bytes_per_second;
      double arrival = wire_free_at + latency;
      std::erase_if(under_way, [&](const auto& earlier) { return earlier.second < world.now_; });
      for (const auto& [receiver, time] : under_way)
        arrival = receiver == to ? std::max(arrival, time) : arrival;
      under_way.emplace_back(to, arrival);
      bytes_in_flight += bytes.size();
      world.agenda_.add(arrival, [this, to, bytes = std::move(bytes)]() mutable {
        bytes_in_flight -= bytes.size();
        world.machines_[to].deliver({number, std::move(bytes)});
      });
    }

    void deliver(Envelope envelope) {
      mail.push_back(std::move(envelope));
      const double nap = world.cluster_.busy_nap;
      wake_at(nap > 0 && pool.all_workers_busy() ? world.now_ + nap - std::fmod(world.now_ - last_step, nap)
                                                 : world.now_);
    }

    std::optional<Envelope> receive() override {
      if (mail.empty()) return {};
      Envelope envelope = std::move(mail.front());
      mail.pop_front();
      thread_free_at = std::max(thread_free_at, world.now_) + world.cluster_.seconds_per_message;
      return envelope;
    }

    void work(int worker) {
      const auto nodes = static_cast<double>(std::max<std::uint64_t>(pool.explore(worker), 1));
      const double seconds = nodes * world.cluster_.seconds_per_node;
      world.worked_ += seconds;
      world.last_work_ = std::max(world.last_work_, world.now_ + seconds);
      world.agenda_.add(world.now_ + seconds, [this, worker] {
        if (pool.commit(worker)) work(worker);
        if (std::exchange(was_notified, false) || world.cluster_.busy_nap == 0) wake_at(world.now_);
      });
    }

    void wake_at(double time) {
      time = std::max(time, thread_free_at);
      if (time >= next_step) return;
      next_step = time;
      world.agenda_.add(time, [this, time] {
        if (next_step == time) step(time);
      });
    }

    void step(double time) {
      next_step = infinity;
      last_step = time;
      const bool was_frozen = protocol.exchange().is_frozen();
      const double next = number == 0 ? world.leader_->step(time) : protocol.step(time);
      if (!was_frozen) frozen_since = time;
      if (was_frozen && !protocol.exchange().is_frozen())
        world.longest_freeze_ = std::max(world.longest_freeze_, time - frozen_since);
      wake_at(std::max(time, next));
    }

    Simulation& world;
    int number;
    std::deque<Envelope> mail;
    std::vector<std::pair<int, double>>
        under_way;  ///< the receivers of messages from here, and their arrivals
    std::size_t bytes_in_flight = 0;
    double wire_free_at = 0;
    double thread_free_at = 0;
    double last_step = 0;
    double next_step = infinity;
    double frozen_since = infinity;
    bool was_notified = false;
    Pool pool;
    Rank protocol;
  };

  const VirtualCluster cluster_;
  Random random_;
  Agenda agenda_;
  std::deque<Machine> machines_;
  std::unique_ptr<Leader> leader_;
  double now_ = 0;
  double worked_ = 0;
  double last_work_ = 0;
  double longest_freeze_ = 0;
};

}  // namespace

Simulated simulate(const VirtualCluster& cluster, const Catalog& catalog, Lead lead) {
  return Simulation(cluster, catalog, std::move(lead)).run();
}

}  // namespace coppice
