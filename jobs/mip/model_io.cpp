#include "jobs/mip/model_io.hpp"

#include "io/model/model_reader.hpp"
#include "io/text/words.hpp"

namespace coppice::mip {

void check_model_options(const Options& options) {
  io::check_model_format(options.text("format").value_or(""));
}

LinearModel load_model(const JobRequest& request) {
  return io::read_model(request.text(), request.options.text("format").value_or(""), request.warn,
                        request.options.count("problem"));
}

io::NamedValues nonzeros(const LinearModel& model, std::span<const double> point) {
  io::NamedValues list;
  for (std::size_t column = 0; column < std::min(point.size(), model.column_names.size()); ++column) {
    if (point[column] == 0) continue;
    list.names.push_back(model.column_names[column]);
    list.values.push_back(point[column]);
  }
  return list;
}

NameIndex::NameIndex(const std::vector<std::string>& names) {
  for (int place = 0; place < count_of(names); ++place) places_.add(names[place], place);
}

int NameIndex::at(std::string_view name) const {
  if (const std::optional<int> place = find(name)) return *place;
  throw std::runtime_error("the model has no " + io::quote(name));
}

std::vector<double> NameIndex::point_of(const io::NamedValues& list, std::vector<double> point) const {
  point.resize(places_.size());
  for (std::size_t entry = 0; entry < list.names.size(); ++entry)
    point[at(list.names[entry])] = list.values[entry];
  return point;
}

}  // namespace coppice::mip
