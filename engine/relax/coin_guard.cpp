#include "engine/relax/coin_guard.hpp"

#include <CoinError.hpp>
#include <csetjmp>
#include <csignal>
#include <mutex>

#include "engine/base/memory_fence.hpp"

namespace coppice::coin {
namespace {

thread_local sigjmp_buf* way_out = nullptr;
struct sigaction earlier_action;

/// POSIX lets a handler of SIGABRT leave by a jump. Outside of a guarded call, the signal takes its old way.
void on_abort(int number) {
  if (way_out != nullptr) siglongjmp(*way_out, 1);
  sigaction(number, &earlier_action, nullptr);
  raise(number);
}

void catch_aborts() {
  struct sigaction action{};
  action.sa_handler = on_abort;
  action.sa_flags = SA_NODEFER;  // so that a jump need not restore the signal mask, which takes a system call
  sigaction(SIGABRT, &action, &earlier_action);
}

struct Scope {
  sigjmp_buf* const outer = way_out;
  ~Scope() { way_out = outer; }
};

}  // namespace

bool survives(const std::function<void()>& call) {
  static std::once_flag once;
  std::call_once(once, catch_aborts);
  const Scope scope;
  const MemoryFence lowered(false);  // COIN frees some arrays twice if an allocation throws
  sigjmp_buf here;
  if (sigsetjmp(here, 0) != 0) return false;
  way_out = &here;
  try {
    call();
  } catch (const CoinError&) {
    return false;
  }
  return true;
}

}  // namespace coppice::coin
