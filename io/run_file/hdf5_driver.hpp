#pragma once

#include <hdf5.h>

namespace coppice::io {

/// Where the driver writes, and the first error that it met there.
struct WriteTarget {
  int descriptor = -1;
  int error = 0;
};

/// Makes a file access list write to the target, which must outlive the file. The result is an ordinary
/// HDF5 file.
///
/// HDF5 cannot close a file whose writes fail, and crashes later on the handle that is left. So this driver
/// notes a failure in the target and tells HDF5 that all went well, and the caller discards the file.
herr_t write_through(hid_t access_list, WriteTarget& target);

}  // namespace coppice::io
