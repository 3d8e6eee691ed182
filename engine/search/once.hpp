#pragma once

#include <memory>
#include <mutex>
#include <optional>

namespace coppice {

/// A member of a problem that is not stored with it: the first worker of a rank that needs the value builds
/// it, and the others wait and then share it. Copies share it too.
template <class Value>
class Once {
 public:
  template <class... Arguments>
  [[nodiscard]] Value& get(const Arguments&... arguments) const {
    std::call_once(state_->flag, [&] { state_->value.emplace(arguments...); });
    return *state_->value;  // NOLINT(bugprone-unchecked-optional-access)
  }

 private:
  struct State {
    std::once_flag flag;
    std::optional<Value> value;
  };

  std::shared_ptr<State> state_ = std::make_shared<State>();
};

}  // namespace coppice
