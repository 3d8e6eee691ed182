#include "io/run_file/hdf5_driver.hpp"

#include <fcntl.h>
#include <unistd.h>
#if __has_include(<H5FDdevelop.h>)
#include <H5FDdevelop.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <limits>

#include "io/run_file/files.hpp"

namespace coppice::io {
namespace {

constexpr off_t flush_step = off_t{8} << 20;

struct Settings {
  WriteTarget* target;
};

struct File : H5FD_t {
  WriteTarget* target = nullptr;
  haddr_t allocated = 0;
  haddr_t written = 0;
  haddr_t flushing = 0;  ///< up to here the bytes are on their way to the disk

  void note(int error) const {
    if (target->error == 0) target->error = error;
  }
};

H5FD_t* open_file(const char* /*name*/, unsigned /*flags*/, hid_t access_list, haddr_t /*most*/) {
  auto* file = new File{};
  file->target = static_cast<const Settings*>(H5Pget_driver_info(access_list))->target;
  return file;
}

herr_t close_file(H5FD_t* file) {
  delete static_cast<File*>(file);
  return 0;
}

herr_t features(const H5FD_t* /*file*/, unsigned long* flags) {
  *flags = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_AGGREGATE_SMALLDATA;
  return 0;
}

herr_t read_bytes(H5FD_t* base, H5FD_mem_t /*type*/, hid_t /*list*/, haddr_t address, std::size_t size,
                  void* data) {
  const auto* file = static_cast<File*>(base);
  std::memset(data, 0, size);
  if (pread(file->target->descriptor, data, size, static_cast<off_t>(address)) < 0) file->note(errno);
  return 0;
}

herr_t write_bytes(H5FD_t* base, H5FD_mem_t /*type*/, hid_t /*list*/, haddr_t address, std::size_t size,
                   const void* data) {
  auto* file = static_cast<File*>(base);
  file->note(write_all(file->target->descriptor, {static_cast<const char*>(data), size}, address));
  file->written = std::max(file->written, address + size);
  // The disk works while we do, and the last sync is short.
  if (file->written >= file->flushing + flush_step) {
    sync_file_range(file->target->descriptor, static_cast<off_t>(file->flushing), flush_step,
                    SYNC_FILE_RANGE_WRITE);
    file->flushing += flush_step;
  }
  return 0;
}

herr_t truncate_file(H5FD_t* base, hid_t /*list*/, hbool_t /*closing*/) {
  auto* file = static_cast<File*>(base);
  if (file->written != file->allocated &&
      ftruncate(file->target->descriptor, static_cast<off_t>(file->allocated)) != 0) {
    file->note(errno);
  }
  file->written = file->allocated;
  return 0;
}

hid_t register_driver() {
  H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
  driver.version = H5FD_CLASS_VERSION;
  driver.value = H5_VFD_RESERVED;
#endif
  driver.name = "coppice";
  driver.maxaddr = std::numeric_limits<off_t>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(Settings);
  driver.open = open_file;
  driver.close = close_file;
  driver.query = features;
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return static_cast<const File*>(file)->allocated; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) {
    static_cast<File*>(file)->allocated = end;
    return herr_t{0};
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) { return static_cast<const File*>(file)->written; };
  driver.read = read_bytes;
  driver.write = write_bytes;
  driver.truncate = truncate_file;
  const H5FD_mem_t free_lists[] = H5FD_FLMAP_DICHOTOMY;  // NOLINT(*-avoid-c-arrays): HDF5's initialiser
  std::ranges::copy(free_lists, std::begin(driver.fl_map));
  return H5FDregister(&driver);
}

}  // namespace

herr_t write_through(hid_t access_list, WriteTarget& target) {
  static const hid_t driver = register_driver();
  const Settings settings{&target};
  return H5Pset_driver(access_list, driver, &settings);
}

}  // namespace coppice::io
