#pragma once

#include <string>

#include "io/run_file/run_file.hpp"

namespace coppice {

/// The HTML page of a run, whether it is a job or a batch.
std::string report_page(io::RunFileReader& file, const std::string& path, bool is_live);

}  // namespace coppice
