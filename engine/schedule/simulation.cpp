#include "engine/schedule/simulation.hpp"

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <stdexcept>
#include <unordered_map>

#include "engine/base/random.hpp"
#include "engine/schedule/leader.hpp"

namespace coppice {
namespace {

/// No worker anywhere for this many seconds is a stall.
constexpr double stall_after = 60;

void plain_loop(int count, const std::function<void(int)>& body) {
  for (int index = 0; index < count; ++index) body(index);
}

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
      if (events_.empty() || now_ > last_work_ + stall_after)
        throw std::logic_error("the ranks have stalled");
      const auto event = events_.extract(events_.begin());
      if (event.key() >= cluster_.kill_at) break;
      now_ = event.key();
      event.mapped()();
    }
    Simulated simulated{std::move(leader_->outcome()), now_,
                        worked_ / (now_ * cluster_.ranks * cluster_.settings.threads), 0};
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
               {[this](int worker) { world.at(world.now_, [this, worker] { work(worker); }); }, [] {},
                [this] { return world.now_; }, plain_loop},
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
      double& arrival = last_arrival[to];
      arrival = std::max(arrival, world.now_ + latency);
      bytes_in_flight += bytes.size();
      world.at(arrival, [this, to, bytes = std::move(bytes)]() mutable {
        bytes_in_flight -= bytes.size();
        world.machines_[to].mail.push_back({number, std::move(bytes)});
        world.machines_[to].wake_at(world.now_);
      });
    }

    std::optional<Envelope> receive() override {
      if (mail.empty()) return {};
      Envelope envelope = std::move(mail.front());
      mail.pop_front();
      return envelope;
    }

    void work(int worker) {
      const auto nodes = static_cast<double>(std::max<std::uint64_t>(pool.explore(worker), 1));
      const double seconds = nodes * world.cluster_.seconds_per_node;
      world.worked_ += seconds;
      world.last_work_ = std::max(world.last_work_, world.now_ + seconds);
      world.at(world.now_ + seconds, [this, worker] {
        if (pool.commit(worker)) work(worker);
        wake_at(world.now_);
      });
    }

    void wake_at(double time) {
      if (time >= next_step) return;
      next_step = time;
      world.at(time, [this, time] {
        if (next_step != time) return;
        next_step = infinity;
        wake_at(std::max(time, number == 0 ? world.leader_->step(time) : protocol.step(time)));
      });
    }

    Simulation& world;
    int number;
    std::deque<Envelope> mail;
    std::unordered_map<int, double> last_arrival;
    std::size_t bytes_in_flight = 0;
    double next_step = infinity;
    Pool pool;
    Rank protocol;
  };

  /// Events of the same time run in the order in which they were added.
  void at(double time, std::function<void()> event) { events_.emplace(time, std::move(event)); }

  const VirtualCluster cluster_;
  Random random_;
  std::multimap<double, std::function<void()>> events_;
  std::deque<Machine> machines_;
  std::unique_ptr<Leader> leader_;
  double now_ = 0;
  double worked_ = 0;
  double last_work_ = 0;
};

}  // namespace

Simulated simulate(const VirtualCluster& cluster, const Catalog& catalog, Lead lead) {
  return Simulation(cluster, catalog, std::move(lead)).run();
}

}  // namespace coppice
