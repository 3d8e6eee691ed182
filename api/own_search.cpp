#include "api/own_search.hpp"

#include <charconv>

#include "coppice/search.hpp"
#include "io/text/words.hpp"
#include "jobs/job_list.hpp"

namespace coppice {
namespace {

std::string to_hex(ByteView bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text = "0x";
  for (const std::uint8_t byte : bytes) text += {digits[byte >> 4], digits[byte & 15]};
  return text;
}

Bytes from_hex(std::string_view text) {
  Bytes bytes;
  for (std::size_t at = 2; at + 1 < text.size(); at += 2) {
    if (std::from_chars(&text[at], &text[at] + 2, bytes.emplace_back(), 16).ec != std::errc())
      throw DecodeError();
  }
  return bytes;
}

class OwnSearch final : public Job {
 public:
  explicit OwnSearch(const io::InputFile& input) {
    const Bytes encoded = from_hex(std::string(input.bytes.begin(), input.bytes.end()));
    Decoder{encoded}(start_.spec, start_.findings, start_.roots);
  }

  std::vector<SearchStart> begin() override { return {start_}; }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    found_ = finished.findings;
    return {};
  }

  [[nodiscard]] Bytes save() const override { return {}; }
  void restore(ByteView /*saved*/) override {}
  [[nodiscard]] Gauge gauge(std::span<const SearchState> /*open*/) const override { return {}; }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    const Findings& findings = open.empty() ? found_ : open.front().findings;
    io::Result result;
    result.set("status", open.empty() ? "exact" : "stopped");
    result.set("result", to_hex(findings.result));
    result.set("shared", to_hex(findings.shared));
    return result;
  }

  /// Only the search's author knows what its answer means.
  [[nodiscard]] std::optional<std::string> check(const io::Result& /*result*/) const override { return {}; }

 private:
  SearchStart start_;
  Findings found_;
};

}  // namespace

const JobKind& own_search_job() {
  static const JobKind kind{.name = foreign_search,
                            .summary = {},
                            .input = {},
                            .input_help = {},
                            .options = {},
                            .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
                              return std::make_unique<OwnSearch>(request.input);
                            }};
  return kind;
}

io::InputFile own_search_input(const SearchStart& start) {
  const std::string text = to_hex(encode(start.spec, start.findings, start.roots));
  return {io::replace_all(start.spec.kind, "/", "-"), {text.begin(), text.end()}};
}

Bytes detail::bytes_under(const Answer& answer, const std::string& key) {
  return from_hex(answer.text(key).value_or(""));
}

}  // namespace coppice
