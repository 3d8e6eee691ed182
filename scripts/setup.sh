# shellcheck shell=bash
# What run, check and the lint script share. All that it prints goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
# shellcheck disable=SC2034  # for the scripts that source this
llvm=22

build_packages=(
  g++ cmake ninja-build pkg-config
  libtbb-dev libopenmpi-dev openmpi-bin libhdf5-dev coinor-libcbc-dev liblapack-dev libbz2-dev zlib1g-dev
  libcli11-dev libfmt-dev nlohmann-json3-dev libpugixml-dev libgmp-dev liblemon-dev libtomlplusplus-dev
  libutf8proc-dev libxxhash-dev nettle-dev libflint-dev
)
test_packages=(
  libgtest-dev libgmock-dev python3 hdf5-tools python3-h5py python3-pandas python3-pulp python3-selenium
  chromium chromium-driver slurmctld slurmd slurm-client munge dpkg-dev file man-db libcdd-tools lrslib
)

install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    [ -f "$build/CMakeCache.txt" ] || echo "This is not Debian, so install the equivalents of: $*" >&2
    return
  fi
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" >&2; return 1; }
}

# configure [CMAKE OPTION...]
configure() {
  local first=()
  if [ ! -f "$build/CMakeCache.txt" ]; then
    first=(-G Ninja -DBUILD_TESTING=OFF)
    if command -v ccache >/dev/null; then first+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  elif [ $# -eq 0 ] && { [ -f "$build/build.ninja" ] || [ -f "$build/Makefile" ]; }; then
    return
  fi
  quietly cmake -S "$root" -B "$build" "${first[@]}" "$@"
}

# build_target TARGET
build_target() {
  cmake --build "$build" --parallel "$(nproc)" --target "$1" >&2 </dev/null
}

# Under mpirun every rank runs the script. They take turns, and all but the first find nothing to do.
one_at_a_time() {
  mkdir -p "$build"
  (
    flock 9
    "$@"
  ) 9>"$build/.lock"
}

prepare_program() {
  install_packages "${build_packages[@]}"
  configure
  if [ -f "$build/build.ninja" ] && [[ $(ninja -C "$build" -n programs 2>&1) == *"no work to do"* ]]; then return; fi
  build_target programs
}

prepare_tests() {
  install_packages "${build_packages[@]}" "${test_packages[@]}"
  configure -DBUILD_TESTING=ON -DCOPPICE_WERROR="${COPPICE_WERROR:-OFF}"
  build_target all
}
