#pragma once

// What a job can have drawn in the report.

#include <string>
#include <variant>
#include <vector>

namespace coppice::io {

struct Series {
  enum class Shape : std::uint8_t {
    line,
    stairs,    ///< each value holds until the next point
    segments,  ///< the points come in pairs
    points,
  };

  std::string name;
  Shape shape = Shape::line;
  std::vector<double> x{};
  std::vector<double> y{};           ///< NaN leaves a gap
  std::vector<bool> is_closed{};     ///< of segments: whether each end belongs to it
  std::vector<std::string> notes{};  ///< of segments and points: what to say of each under the pointer
};

struct Chart {
  struct Mark {
    double x = 0;
    std::string label;
  };

  std::string title;
  std::string x_label;  ///< with the unit
  std::string y_label;
  std::vector<Series> series;
  bool is_logarithmic = false;  ///< in y
  std::vector<Mark> marks{};    ///< vertical lines
};

struct GraphDrawing {
  std::string title;
  std::vector<std::string> nodes;
  std::vector<int> ends;    ///< two for each link
  std::vector<int> marked;  ///< nodes
  std::string caption;
  std::string value_label;
  std::vector<double> values;  ///< one for each link, which gives its colour; or none
  std::vector<double> x{};     ///< of each node; with none, the page lays the graph out
  std::vector<double> y{};
};

struct Gantt {
  struct Bar {
    int row = 0;
    double start = 0;
    double end = 0;
    int shade = 0;  ///< bars of one shade have one colour
    std::string label;
    std::string note{};
  };

  std::string title;
  std::vector<std::string> rows;
  std::vector<Bar> bars;
  std::string caption;
  std::string quantity = "time (units of the input)";  ///< along the rows
  std::string noun = "job";                            ///< for a bar
};

using Figure = std::variant<Chart, GraphDrawing, Gantt>;

}  // namespace coppice::io
