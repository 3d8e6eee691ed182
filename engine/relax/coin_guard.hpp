#pragma once

#include <functional>
#include <memory>

namespace coppice::coin {

/// Debian builds COIN with its assertions, and valid models can fail them. A run that died of one would die
/// again on every resume. So this returns false if the call aborts or throws a CoinError, and the caller goes
/// on as after any failure of a solver.
///
/// No destructor runs on the way out of an abort. The call should hold nothing but the call into COIN, and an
/// object that COIN was changing must be given up without being destroyed.
bool survives(const std::function<void()>& call);

/// An empty object takes the place of each, whose arrays leak.
void give_up(auto&... objects) { (std::construct_at(&objects), ...); }

template <class Solver>
bool survives_in(Solver& solver, const std::function<void()>& call) {
  if (survives(call)) return true;
  give_up(solver);
  return false;
}

}  // namespace coppice::coin
