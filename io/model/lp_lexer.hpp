#pragma once

#include <cstdint>
#include <string_view>

namespace coppice::io {

struct LpToken {
  enum class Kind : std::uint8_t {
    end,
    name,
    number,
    plus,
    minus,
    times,
    colon,
    less,
    greater,
    equal,
    arrow,
    other
  };

  Kind kind = Kind::end;
  std::string_view text;
  double value = 0;
  int line = 1;
  bool starts_line = false;

  [[nodiscard]] bool is_sign() const { return kind == Kind::plus || kind == Kind::minus; }
  [[nodiscard]] bool is_relation() const {
    return kind == Kind::less || kind == Kind::greater || kind == Kind::equal;
  }
};

/// Splits the CPLEX LP format into tokens and drops its comments. Copy it to look further ahead.
class LpLexer {
 public:
  explicit LpLexer(std::string_view text) : rest_(text) { scan(true); }

  [[nodiscard]] const LpToken& peek() const { return token_; }
  LpToken take() {
    const LpToken taken = token_;
    scan(false);
    return taken;
  }

 private:
  void scan(bool at_start);
  bool skip_space();
  std::size_t scan_number();
  std::size_t scan_symbol();

  std::string_view rest_;
  int line_ = 1;
  LpToken token_;
};

}  // namespace coppice::io
