#include "engine/schedule/cluster.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cstdlib>
#include <list>
#include <set>
#include <stdexcept>
#include <thread>
#include <vector>

#include "engine/base/numbers.hpp"
#include "engine/schedule/host.hpp"

namespace coppice {
namespace {

class LoneProcess final : public Cluster {
 public:
  [[nodiscard]] int rank() const override { return 0; }
  [[nodiscard]] int size() const override { return 1; }
  void send(int /*to*/, Bytes /*bytes*/) override { throw std::logic_error("there is no other rank"); }
  std::optional<Envelope> receive() override { return {}; }
  [[nodiscard]] std::size_t backlog() const override { return 0; }
  [[nodiscard]] int fair_threads() const override { return count_of(usable_cpus()); }
  [[nodiscard]] int ranks_on_host() const override { return 1; }
  [[nodiscard]] std::vector<std::string> hosts() const override { return {host_name()}; }
  [[nodiscard]] bool dismissed() const override { return false; }
  Bytes adjourn(Bytes word) override { return word; }
  int leave(int status) override { return status; }
  [[noreturn]] void abort(int status) override { std::_Exit(status); }
};

class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    // Open MPI spends a fifth of a second probing for network fabrics, which ranks on one host do not need.
    const std::optional<std::string> ranks = environment_variable("OMPI_COMM_WORLD_SIZE");
    if (ranks && ranks == environment_variable("OMPI_COMM_WORLD_LOCAL_SIZE"))
      setenv("OMPI_MCA_pml", "ob1", 0);
    int provided = 0;
    MPI_Initialized(&was_initialised_);
    if (was_initialised_ == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &world_);  // a program that uses the library may have messages of its own
    MPI_Comm_rank(world_, &rank_);
    MPI_Comm_size(world_, &size_);
    share_out_host();
    gather_hosts();
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] std::size_t backlog() const override { return backlog_; }
  [[nodiscard]] int fair_threads() const override { return fair_threads_; }
  [[nodiscard]] int ranks_on_host() const override { return ranks_on_host_; }
  [[nodiscard]] std::vector<std::string> hosts() const override { return hosts_; }
  [[nodiscard]] bool dismissed() const override { return word_.has_value(); }

  void send(int to, Bytes bytes) override { post(to, protocol_tag, std::move(bytes)); }

  std::optional<Envelope> receive() override {
    forget_received();
    // Open MPI looks for a match first and polls the network second, so it takes two probes to be sure.
    for (int misses = 0; misses < 2;) {
      int found = 0;
      MPI_Message handle = MPI_MESSAGE_NULL;
      MPI_Status status;
      MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, world_, &found, &handle, &status);
      if (found == 0) {
        ++misses;
        continue;
      }
      int length = 0;
      MPI_Get_count(&status, MPI_BYTE, &length);
      Envelope envelope{status.MPI_SOURCE, Bytes(length)};
      MPI_Mrecv(envelope.bytes.data(), length, MPI_BYTE, &handle, MPI_STATUS_IGNORE);
      if (status.MPI_TAG == protocol_tag) return envelope;
      dismiss(envelope.bytes);
    }
    return {};
  }

  Bytes adjourn(Bytes word) override {
    if (rank_ == 0) dismiss(word);
    discard_messages_until([&] { return dismissed() && sends_.empty(); });
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(world_, &barrier);
    discard_messages_until([&] { return completed(barrier); });
    MPI_Barrier(world_);  // nobody discards any more
    return std::exchange(word_, {}).value_or(word);
  }

  int leave(int status) override {
    status = decode<int>(adjourn(encode(status)));
    MPI_Comm_free(&world_);
    if (was_initialised_ == 0) MPI_Finalize();
    // After the first exit that is not 0, mpirun sleeps twice for a second, unless another exit wakes it.
    if (status != 0 && size_ == 2 && rank_ == 1) std::this_thread::sleep_for(std::chrono::milliseconds(80));
    return status;
  }

  [[noreturn]] void abort(int status) override {
    MPI_Abort(world_, status);
    std::_Exit(status);
  }

 private:
  static constexpr int protocol_tag = 0;
  static constexpr int dismissal_tag = 1;

  struct Send {
    Bytes bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  static bool completed(MPI_Request& request) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  }

  /// A synchronous send completes only when it is received, which backlog() and leave() rely on.
  void post(int to, int tag, Bytes bytes) {
    if (bytes.size() > INT_MAX) throw std::length_error("a message between ranks passes 2 GB");
    backlog_ += bytes.size();
    Send& send = sends_.emplace_back(Send{std::move(bytes), MPI_REQUEST_NULL});
    MPI_Issend(send.bytes.data(), count_of(send.bytes), MPI_BYTE, to, tag, world_, &send.request);
  }

  void forget_received() {
    sends_.remove_if([&](Send& send) {
      if (!completed(send.request)) return false;
      backlog_ -= send.bytes.size();
      return true;
    });
  }

  void dismiss(const Bytes& word) {
    word_ = word;
    for (const int child : {2 * rank_ + 1, 2 * rank_ + 2}) {
      if (child < size_) post(child, dismissal_tag, word);
    }
  }

  template <class Condition>
  void discard_messages_until(const Condition& condition) {
    while (!condition()) {
      if (!receive()) std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  }

  void share_out_host() {
    MPI_Comm host = MPI_COMM_NULL;
    MPI_Comm_split_type(world_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    MPI_Comm_size(host, &ranks_on_host_);
    const std::vector<int> cpus = usable_cpus();
    int slots = cpus.back() + 1;
    MPI_Allreduce(MPI_IN_PLACE, &slots, 1, MPI_INT, MPI_MAX, host);
    std::vector<int> users(slots);
    for (const int cpu : cpus) users[cpu] = 1;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), slots, MPI_INT, MPI_SUM, host);
    MPI_Comm_free(&host);
    double share = 1e-9;
    for (const int cpu : cpus) share += 1.0 / users[cpu];
    fair_threads_ = std::max(1, static_cast<int>(share));
  }

  void gather_hosts() {
    constexpr int longest_name = 256;
    std::string own = host_name();
    own.resize(longest_name);
    std::string all(rank_ == 0 ? own.size() * size_ : 0, '\0');
    MPI_Gather(own.data(), longest_name, MPI_CHAR, all.data(), longest_name, MPI_CHAR, 0, world_);
    std::set<std::string> seen;
    for (std::size_t at = 0; at < all.size(); at += longest_name) {
      if (seen.emplace(&all[at]).second) hosts_.emplace_back(&all[at]);
    }
  }

  MPI_Comm world_ = MPI_COMM_NULL;
  int was_initialised_ = 0;
  int rank_ = 0;
  int size_ = 1;
  int fair_threads_ = 1;
  int ranks_on_host_ = 1;
  std::vector<std::string> hosts_;
  std::list<Send> sends_;
  std::size_t backlog_ = 0;
  std::optional<Bytes> word_;
};

bool under_launcher() {
  return std::ranges::any_of(
      std::initializer_list<const char*>{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"},
      [](const char* name) { return environment_variable(name).has_value(); });
}

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
  if (under_launcher()) return std::make_unique<MpiCluster>();
  return alone();
}

std::unique_ptr<Cluster> Cluster::alone() { return std::make_unique<LoneProcess>(); }

}  // namespace coppice
