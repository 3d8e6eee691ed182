#include "jobs/vertices/vertices.hpp"

#include "io/run_file/files.hpp"
#include "jobs/optimum/settings.hpp"
#include "jobs/vertices/answer.hpp"
#include "jobs/vertices/order.hpp"

namespace coppice::vertices {
namespace {

class VerticesJob final : public Job {
 public:
  VerticesJob(const JobRequest& request, double heavy_work) : question_(read_question(request)) {
    const auto order =
        static_cast<RowOrder>(choice_of(request.options, "order", {"auto", "lex", "random", "input"}));
    descent_ = {ordered(question_.polyhedron, order, request.options.count("seed").value_or(0)), heavy_work};
  }

  std::vector<SearchStart> begin() override { return {start_tree(descent_, {})}; }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    const auto standing = decode<Standing>(finished.findings.shared);
    std::vector<SearchStart> starts;
    if (finished.spec->kind == Edges::kind) {
      const Descent::Node node{decode<Edges>(finished.spec->problem).state,
                               decode<Blocks>(finished.findings.result)};
      starts.push_back(start_tree(descent_, node, -infinity, standing));
    } else if (auto [last, from, to] = decode<Descent::Result>(finished.findings.result); from < to) {
      starts.push_back(start_tree(Edges{std::move(last)}, {from, to}, -infinity, standing));
    } else {
      answer_ = std::move(last);
    }
    return starts;
  }

  [[nodiscard]] Bytes save() const override { return answer_; }
  void restore(ByteView saved) override { answer_.assign(saved.begin(), saved.end()); }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    if (!open.empty()) return gauge_of(question_, decode<Standing>(open.front().findings.shared));
    if (question_.polyhedron.gain.empty() || answer_.empty()) return {};
    const io::Result result = report(open);
    const auto* objective = result.find<double>("objective");
    return objective != nullptr ? Gauge{*objective, *objective} : Gauge{};
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    if (!answer_.empty()) return report_answer(question_, decode<Answer>(answer_));
    return report_standing(question_,
                           open.empty() ? Standing() : decode<Standing>(open.front().findings.shared));
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return fault_in_answer(question_, result);
  }

 private:
  Question question_;
  Descent descent_;
  Bytes answer_;
};

void write_answer(const io::Result& result, const Options& options, const io::Warn& warn) {
  const std::optional<std::string> path = options.text("write");
  if (!path) return;
  if (result.status() == "stopped") return warn("the list is not complete, so " + *path + " is not written");
  io::write_file(*path, cdd_text(result));
}

}  // namespace

std::unique_ptr<Job> make_job(const JobRequest& request, double heavy_work) {
  return std::make_unique<VerticesJob>(request, heavy_work);
}

JobKind vertices_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "enumerate vertices",
      .summary = "List a polyhedron's vertices or facets, or an LCP's solutions",
      .input = "FILE",
      .input_help = "An .ine or .ext file of cdd, an MPS or LP file, or for --lcp a table [M q]",
      .options = {{"limit", texts, defines_run,
                   "How many of some variables and slacks are positive: '2: x*', '=1: a, b'"},
                  {"cardinality", count, defines_run, "At most so many variables are positive"},
                  {"lcp", flag, defines_run, "Each variable is 0, or the row of the same number is tight"},
                  {"optimize", flag, defines_run, "Only the vertex with the best objective"},
                  {"relax", flag, defines_run, "Ignore integrality and ordered sets"},
                  {"order", text, recorded, "In which the rows are added: auto, lex, random or input",
                   "auto"},
                  {"write", output_file, output, "Write the answer as an .ext or .ine file"}},
      .add_searches =
          [](Catalog& catalog) {
            add_tree<Descent>(catalog);
            add_tree<Edges>(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) { return make_job(request, 5e7); },
      .write_files = write_answer,
      .main_table = main_table,
      .summary_of = summarise,
      .draw = draw,
  };
}

}  // namespace coppice::vertices
