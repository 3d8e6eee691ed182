#include "jobs/tsp/tsp.hpp"

#include "io/run_file/files.hpp"
#include "io/sheet/sheet.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"
#include "jobs/tsp/checker.hpp"
#include "jobs/tsp/figures.hpp"
#include "jobs/tsp/tour_job.hpp"

namespace coppice::tsp {
namespace {

Question question_of(const JobRequest& request) {
  check_problem(request, 1);
  return read_question(request.text(), request.options.text("format"), request.warn);
}

class Tsp final : public TourJob {
 public:
  Tsp(Question question, const JobRequest& request)
      : TourJob(std::move(question.instance), request), cities_(std::move(question.cities)) {}

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(instance(), cities_, result);
  }

 private:
  /// The tour starts at the first city and, if both ways are alike, goes to the earlier of its neighbours.
  void describe(const Best& best, io::Result& result) const override {
    std::vector<int> tour = best.choice;
    std::ranges::rotate(tour, std::ranges::find(tour, 0));
    if (instance().is_symmetric && tour.size() > 2 && tour[1] > tour.back())
      std::reverse(tour.begin() + 1, tour.end());
    result.set("cities", std::int64_t{instance().size});
    result.set("tour", tour.empty() ? io::Value() : io::Table{{cities_.column("city", tour)}});
    if (tour.empty() || cities_.names() == io::numbered(cities_.size())) return;
    io::Table rows;
    for (const int city : tour) rows.add("row", city + 1.0);
    result.set("rows", rows);
  }

  Labels cities_;
};

/// TSPLIB numbers cities from 1, so others get the numbers of their rows.
void write_tour(const io::Result& result, const Options& options, const io::Warn& warn) {
  const std::optional<std::string> path = options.text("tour");
  if (!path) return;
  const auto* tour = result.find<io::Table>("tour");
  const auto* length = result.find<double>("objective");
  if (tour == nullptr || length == nullptr) return warn("there is no tour, so " + *path + " is not written");
  const auto* rows = result.find<io::Table>("rows");
  std::string text = "NAME : " + io::printable(io::stem_of(*path)) + "\nCOMMENT : length " +
                     io::format_number(*length) +
                     (result.status() == "optimal" ? ", optimal" : ", not proved optimal") +
                     "\nTYPE : TOUR\nDIMENSION : " + std::to_string(tour->rows()) + "\nTOUR_SECTION\n";
  for (const double city :
       std::get<std::vector<double>>((rows != nullptr ? rows : tour)->columns.at(0).cells))
    text.append(io::format_number(city)).append("\n");
  io::write_file(*path, text + "-1\nEOF\n");
}

}  // namespace

JobKind tsp_job() {
  std::vector<OptionSpec> options = TourJob::options();
  options.push_back(
      {"tour", OptionType::output_file, OptionRole::output, "Write the tour as a TSPLIB .tour file"});
  return {
      .name = "tsp",
      .summary = "Find a shortest tour through all cities",
      .input = "FILE",
      .input_help = "TSPLIB, or CSV with coordinates or distances",
      .options = options,
      .add_searches = TourJob::add_searches,
      .check_options = TourJob::check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Tsp>(question_of(request), request);
      },
      .write_files = write_tour,
      .main_table = [](const io::Result& result) { return table_or_none(result, "tour"); },
      .draw = [](const JobRequest& request,
                 const io::Result& result) { return draw(question_of(request), result); },
  };
}

}  // namespace coppice::tsp
