#pragma once

// The part of a run file that only a batch has. A dataset for each job would take longer to write than a
// small job takes, so their bytes lie in three long ones, and an index says where.

#include <memory>

#include "io/run_file/batch_record.hpp"
#include "io/run_file/hdf5_file.hpp"

namespace coppice::io {

/// The dataset of all that is for Coppice alone.
inline constexpr auto batch_store = "/batch/store";

void write_batch(Hdf5Writer& file, const BatchRecord& batch);
/// Its blobs keep the file open.
BatchRecord read_batch(const std::shared_ptr<const Hdf5Reader>& file, const std::string& path);
/// Tests the checksums of all that read_batch() leaves unread.
void check_batch(const Hdf5Reader& file);

}  // namespace coppice::io
