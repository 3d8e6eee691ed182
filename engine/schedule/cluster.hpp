#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/schedule/transport.hpp"

namespace coppice {

/// The processes of one sitting: those that mpirun or srun started, or else this one alone.
class Cluster : public Transport {
 public:
  /// Initialises MPI only under a launcher, because that takes far longer than a small job does.
  /// Call it once, on the thread that will steer the rank.
  static std::unique_ptr<Cluster> join();
  /// This process, whoever started it.
  static std::unique_ptr<Cluster> alone();

  /// The threads that this rank should use: the CPUs of its affinity mask, each shared out among the ranks
  /// of this host that may run on it.
  [[nodiscard]] virtual int fair_threads() const = 0;
  [[nodiscard]] virtual int ranks_on_host() const = 0;
  /// On rank 0: the names of all hosts, in the order of their first ranks.
  [[nodiscard]] virtual std::vector<std::string> hosts() const = 0;

  /// Whether rank 0 has called adjourn() or leave(). It becomes true during receive().
  [[nodiscard]] virtual bool dismissed() const = 0;
  /// Ends a sitting on all ranks, so that another can begin, and returns the word that rank 0 gave.
  virtual Bytes adjourn(Bytes word) = 0;
  /// Every rank calls it last. It waits for all of them, and returns the status that rank 0 gave.
  virtual int leave(int status) = 0;
  /// Ends all ranks at once, after a fault that the protocol cannot carry.
  [[noreturn]] virtual void abort(int status) = 0;
};

}  // namespace coppice
