#include "jobs/group/group.hpp"

#include "io/text/words.hpp"
#include "jobs/group/answer.hpp"
#include "jobs/group/checker.hpp"
#include "jobs/optimum/labels.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::group {
namespace {

constexpr std::uint64_t default_order = 10'000'000;
constexpr std::uint64_t largest_order = 250'000'000;
constexpr std::uint64_t default_points = 10'000;
constexpr std::uint64_t largest_points = 10'000'000;
constexpr double largest_tableau = 1e7;

const std::vector<std::string> methods{"table", "subadditive"};
const std::vector<std::string> decompositions{"auto", "none", "columns", "rows"};

void check_options(const Options& options) {
  mip::check_model_options(options);
  const bool is_subadditive = choice_of(options, "method", methods) == 1;
  if (choice_of(options, "decompose", decompositions) != 0 && is_subadditive)
    throw io::InputError("--method subadditive has no tables, so it takes no --decompose");
  if (options.count("max-group").value_or(1) > largest_order)
    throw io::InputError("--max-group may be at most " + std::to_string(largest_order));
  if (options.count("max-points").value_or(1) > largest_points)
    throw io::InputError("--max-points may be at most " + std::to_string(largest_points));
}

void refuse_other_models(const LinearModel& model, const std::string& file) {
  if (mip::has_logic(model))
    throw io::InputError(file,
                         "has ordered sets, indicators or semi-continuous columns, which only solve takes");
  for (int column = 0; column < model.column_count(); ++column) {
    if (!model.is_integer(column))
      throw io::InputError(
          file, "column " + io::quote(model.column_names[column]) +
                    " is continuous, but a group needs whole columns; declare it integer, or use solve");
    if (model.lower[column] == infinity || model.upper[column] == -infinity)
      throw io::InputError(file, "column " + io::quote(model.column_names[column]) + " has no finite value");
  }
  for (int row = 0; row < model.row_count(); ++row) {
    if (model.row_lower[row] == infinity || model.row_upper[row] == -infinity)
      throw io::InputError(file, "row " + io::quote(model.row_names[row]) + " has no finite value");
  }
  if (1.0 * model.column_count() * model.row_count() > largest_tableau)
    throw io::InputError(file, "is too large for an exact tableau: rows times columns may be 10 million");
}

Analysis read_analysis(const JobRequest& job) {
  Analysis analysis{mip::load_model(job), {}};
  const LinearModel& model = analysis.model;
  refuse_other_models(model, job.input.name);
  Request& request = analysis.request;
  request.is_subadditive = choice_of(job.options, "method", methods) == 1;
  request.wants_lattice = job.options.flag("lattice");
  request.decomposition = static_cast<Decomposition>(choice_of(job.options, "decompose", decompositions));
  request.most_order = static_cast<std::int64_t>(job.options.count("max-group").value_or(default_order));
  if (const std::optional<std::string> list = job.options.text("basis")) {
    std::vector<std::string> names = model.column_names;
    names.insert(names.end(), model.row_names.begin(), model.row_names.end());
    request.basis = mip::places_named(names, *list, "--basis: the model has no column or row");
  }
  return analysis;
}

/// The plan: the analysis, and then either the blocks' tables side by side and their join, or rounds.
class GroupJob final : public Job {
 public:
  explicit GroupJob(const JobRequest& request)
      : analysis_(read_analysis(request)),
        most_points_(static_cast<int>(request.options.count("max-points").value_or(default_points))),
        warn_(request.warn) {}

  std::vector<SearchStart> begin() override { return only(start_chain(analysis_)); }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    const std::string& kind = finished.spec->kind;
    if (kind == Analysis::kind)
      return start_method(known_.structure.emplace(end_of<Analysis>(finished).structure));
    if (!known_.structure || !known_.structure->corner) throw DecodeError();
    const Layout& layout = known_.structure->layout;
    const Corner& corner = *known_.structure->corner;
    if (kind == Round::kind) {
      known_.rounds = end_of<Round>(finished);
      return known_.rounds.is_last ? only({}) : only(start_chain(Round{corner, most_points_}, known_.rounds));
    }
    if (kind == Tabulation::kind) {
      blocks_[finished.tag] = end_of<Tabulation>(finished);
      if (blocks_.size() < layout.blocks.size()) return {};
      if (!layout.blocks.front().is_alone) return only(start_join(layout));
    }
    const Path& path = known_.path.emplace(path_of(finished));
    Integers counts(corner.steps.size());
    for (std::size_t item = 0; item < path.counts.size(); ++item)
      counts[layout.steps[item]] = path.counts[item];
    if (path.cost < infinity) known_.landing = corner.land(std::move(counts));
    return {};
  }

  [[nodiscard]] Bytes save() const override { return encode(known_, blocks_); }
  void restore(ByteView saved) override { Decoder{saved}(known_, blocks_); }
  [[nodiscard]] Gauge gauge(std::span<const SearchState> /*open*/) const override {
    return gauge_of(analysis_.model, known_);
  }
  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    return describe(analysis_, known_, open.empty());
  }
  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override try {
    check_result(analysis_.model, result);
    return {};
  } catch (const std::runtime_error& fault) {
    return fault.what();
  }

 private:
  [[nodiscard]] std::vector<SearchStart> start_method(const Structure& structure) const {
    for (const std::string& warning : structure.warnings) warn_(warning);
    if (!structure.corner || !structure.obstacle.empty()) return {};
    if (analysis_.request.is_subadditive) return only(start_chain(Round{*structure.corner, most_points_}));
    const Layout& layout = structure.layout;
    const Decomposition wanted = analysis_.request.decomposition;
    if (wanted != Decomposition::automatic && wanted != layout.decomposition) {
      warn_("no blocks with linking " + decompositions[static_cast<int>(wanted)] +
            " fit --max-group, so there is one table");
    }
    if (layout.is_quotient) {
      warn_("the group has more than " + std::to_string(analysis_.request.most_order) +
            " elements, so a quotient of order " + std::to_string(layout.elements()) +
            " gives the bound; raise --max-group, or try --method subadditive");
    }
    std::vector<SearchStart> starts;
    for (const Tabulation& block : layout.blocks) {
      starts.push_back(start_chain(block));
      starts.back().tag = starts.size() - 1;
    }
    return starts;
  }

  SearchStart start_join(const Layout& layout) {
    std::vector<GroupTable> tables;
    for (auto& [number, block] : std::exchange(blocks_, {})) tables.push_back(std::move(block.table));
    return layout.decomposition == Decomposition::rows
               ? start_chain(RowJoin{layout.blocks, std::move(tables), layout.link, layout.link_target})
               : start_chain(ColumnJoin{layout.blocks, std::move(tables), layout.digits});
  }

  /// Of a join, or of blocks that need none.
  Path path_of(const SearchState& finished) {
    if (finished.spec->kind == RowJoin::kind) return end_of<RowJoin>(finished).path;
    if (finished.spec->kind == ColumnJoin::kind) return end_of<ColumnJoin>(finished).path;
    Path path{0, {}};
    for (const auto& [number, block] : std::exchange(blocks_, {})) {
      path.cost += block.path.cost;
      path.counts.insert(path.counts.end(), block.path.counts.begin(), block.path.counts.end());
    }
    return path;
  }

  Analysis analysis_;
  int most_points_;
  io::Warn warn_;
  Knowledge known_;
  std::map<std::uint64_t, Tabulation::State> blocks_;  ///< those that have ended
};

}  // namespace

JobKind group_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "group",
      .summary = "Bound an integer model by the group of a basis",
      .input = "MODEL",
      .input_help = "An MPS, CPLEX LP or OR-Library file in which all columns are integer",
      .options =
          {{"method", text, defines_run,
            "table (default) for the corner problem, or subadditive for a bound with a certificate", "table"},
           {"basis", text, defines_run,
            "The basic columns and slack rows: names or patterns, with commas between (default: the LP's)"},
           {"max-group", positive_count, defines_run,
            "The most elements in the tables; past it, a quotient group is used (default 10000000)",
            std::to_string(default_order)},
           {"decompose", text, defines_run,
            "auto (default), none, or into blocks with linking columns or rows", "auto"},
           {"max-points", positive_count, defines_run,
            "The most points that the subadditive method enumerates (default 10000)",
            std::to_string(default_points)},
           {"lattice", flag, defines_run,
            "Also give all whole solutions of the congruences, in Hermite form"}},
      .add_searches =
          [](Catalog& catalog) {
            add_tree<Chain<Analysis>>(catalog);
            add_tree<Chain<Tabulation>>(catalog);
            add_tree<Chain<ColumnJoin>>(catalog);
            add_tree<Chain<RowJoin>>(catalog);
            add_tree<Chain<Round>>(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<GroupJob>(request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "steps"); },
      .summary_of = summarise,
      .draw = draw,
  };
}

}  // namespace coppice::group
