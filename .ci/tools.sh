# shellcheck shell=bash
# Installs what .ci/run needs, and builds for other targets.

TOOLS=${XDG_CACHE_HOME:-$HOME/.cache}/toom-ci
DEBIAN_RUST=$TOOLS/debian-rust
GMP_LIBRARIES=$TOOLS/gmp-libraries
CROSS_TARGETS=(
  i686-unknown-linux-gnu aarch64-unknown-linux-gnu s390x-unknown-linux-gnu
  thumbv6m-none-eabi wasm32-unknown-unknown wasm32-wasip1 x86_64-unknown-none
  x86_64-unknown-linux-musl x86_64-pc-windows-{gnu,msvc} {x86_64,aarch64}-apple-darwin
)

export PATH=$PATH:$TOOLS/bin
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu'
export CARGO_TARGET_S390X_UNKNOWN_LINUX_GNU_LINKER=s390x-linux-gnu-gcc
export CARGO_TARGET_S390X_UNKNOWN_LINUX_GNU_RUNNER='qemu-s390x -L /usr/s390x-linux-gnu'
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine WINEPREFIX=$TOOLS/wine WINEPATH=$TOOLS/dlls WINEDEBUG=-all

apt_install() {
  dpkg --status "$@" >/dev/null 2>&1 && return
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install --yes --no-install-recommends "$@" >/dev/null
}

install_tools() {
  # The versioned multilib package is the one that can stand beside cross compilers.
  apt_install g++ m4 make shellcheck valgrind qemu-user gcc-12-multilib libgmp-dev libmpfr-dev libssl-dev libcurl4-openssl-dev zlib1g-dev pkg-config \
    {gcc-aarch64-linux-gnu,libc6-dev-arm64-cross} {gcc-s390x-linux-gnu,libc6-dev-s390x-cross} wine wine64 gcc-mingw-w64-x86-64-win32
  command -v cargo-fuzz >/dev/null || cargo install --quiet --locked --debug --root "$TOOLS" cargo-fuzz
  install_gmp
  command -v npm >/dev/null || apt_install npm
  # Without a route to its server, rustup waits rather than fails.
  [[ -e $DEBIAN_RUST/complete ]] || timeout 90 rustup target add "${CROSS_TARGETS[@]}" || unpack_debian_rust
  has_target wasm32-wasip1 || apt_install wasi-libc
  has_target x86_64-unknown-linux-musl || apt_install musl-tools libunwind-14-dev
}

# from_conda FOLDER PACKAGE...: Debian's cargo-c and GMP are too old, and each takes minutes to compile.
from_conda() {
  command -v micromamba >/dev/null && timeout 120 micromamba create --quiet --yes -p "$TOOLS/$1" -c conda-forge "${@:2}"
}

install_cargo_c() {
  command -v cargo-cinstall >/dev/null && return
  if from_conda cargo-c cargo-c; then
    mkdir -p "$TOOLS/bin"
    ln -sf "$TOOLS/cargo-c/bin/cargo-cinstall" "$TOOLS/bin"
  else
    cargo install --quiet --locked --debug --root "$TOOLS" cargo-c@0.10.15 --bin cargo-cinstall
  fi
}

# Prints the folder of cargo and rustc in the version that the manifest names.
install_oldest_rust() {
  local version
  version=$(sed -n 's/^rust-version = "\(.*\)"/\1.0/p' Cargo.toml)
  if [[ -x $TOOLS/rust-$version/bin/cargo ]] ||
    from_conda "rust-$version" --no-deps {rust,rust-std-x86_64-unknown-linux-gnu}="$version" >&2; then
    echo "$TOOLS/rust-$version/bin"
  else
    rustup toolchain install --profile minimal --no-self-update "$version" >&2 && dirname "$(rustup which --toolchain "$version" cargo)"
  fi
}

# Only these two libraries are lent out, so that the C runtime stays the system's.
install_gmp() {
  [[ ! -d $GMP_LIBRARIES ]] && from_conda gmp 'gmp>=6.3' 'mpfr>=4.2.2' || return 0
  mkdir "$GMP_LIBRARIES"
  ln -s "$TOOLS"/gmp/lib/lib{gmp,mpfr}.so* "$GMP_LIBRARIES"
}

# with_gmp COMMAND ARGS...: cargo, on that GMP if there is one. Otherwise gmp-mpfr-sys builds its own.
with_gmp() {
  if [[ -d $GMP_LIBRARIES ]]; then
    CPATH=$TOOLS/gmp/include LIBRARY_PATH=$GMP_LIBRARIES LD_LIBRARY_PATH=$GMP_LIBRARIES \
      cargo "$1" --features gmp-mpfr-sys/use-system-libs "${@:2}"
  else
    cargo "$@"
  fi
}

# Debian's compiler, with the library's source and its builds for i686 and aarch64. It is unpacked
# rather than installed, which leaves the system's architectures and its Rust alone.
unpack_debian_rust() {
  local work=$TOOLS/apt version runtime libraries deb
  rm -rf "$work" "$DEBIAN_RUST"
  mkdir -p "$work/partial" "$DEBIAN_RUST"
  local private=(-o "Dir::State::Lists=$work" -o "Dir::Cache=$work" -o 'APT::Architectures=amd64,i386,arm64')
  apt-get -qq "${private[@]}" update
  version=$(apt-cache "${private[@]}" show --no-all-versions rustc-web | sed -n 's/^Version: //p')
  runtime=libstd-rust-web-$(grep -oE '^[0-9]+\.[0-9]+' <<<"$version")
  local packages=(rustc-web cargo-web rust-web-clippy rust-web-src "$runtime" libstd-rust-web-dev:{amd64,i386,arm64})
  (cd "$work" && apt-get -qq "${private[@]}" download "${packages[@]/%/=$version}")
  for deb in "$work"/*.deb; do
    dpkg-deb --extract "$deb" "$DEBIAN_RUST"
    dpkg-deb --field "$deb" Depends >>"$work/depends"
  done
  mapfile -t libraries < <(grep -oE 'lib(llvm|git2)[0-9.-]+' "$work/depends" | sort -u)
  apt_install "${libraries[@]}"
  rm -rf "$work"
  touch "$DEBIAN_RUST/complete"
}

has_history() {
  [[ $(git rev-parse --is-shallow-repository 2>/dev/null) == false ]]
}

has_target() {
  [[ -d $(rustc --print sysroot)/lib/rustlib/$1 ]]
}

# cross TARGET COMMAND ARGS...: cargo for another target, by rustup if it has that, else by Debian.
cross() {
  local target=$1 command=$2
  shift 2
  if has_target "$target"; then
    cargo "$command" --locked --target "$target" "$@"
    return
  fi
  # Debian has no rust-lld, so the default toolchain lends its own.
  local linkers build_std=()
  linkers=$(rustc --print sysroot)/lib/rustlib/x86_64-unknown-linux-gnu/bin
  if [[ $target == wasm32-wasip1 ]]; then
    # Debian's C library for it lacks the pthread functions, which the tests never call.
    local libc=/usr/lib/wasm32-wasi
    local -x RUSTFLAGS="-Clink-self-contained=no -Lnative=$libc -Clink-arg=$libc/crt1-command.o -Clink-arg=--unresolved-symbols=ignore-all"
    build_std=('-Zbuild-std=std,panic_abort' -Zpanic-abort-tests)
  elif [[ $target == *-musl ]]; then
    # LLVM's unwinder was built for glibc, and misses some of its functions only when it reports a fault.
    local -x RUSTFLAGS='-Clinker=musl-gcc -Clink-self-contained=no -Crelocation-model=static -L/usr/lib/x86_64-linux-musl'
    RUSTFLAGS+=' -L/usr/lib/llvm-14/lib -Clink-arg=-Wl,--unresolved-symbols=ignore-all'
    build_std=(-Zbuild-std)
  elif [[ ! -d $DEBIAN_RUST/usr/lib/rustlib/$target ]]; then
    [[ $target =~ linux|windows|darwin ]] && build_std=(-Zbuild-std) || build_std=(-Zbuild-std=core)
  fi
  PATH=$DEBIAN_RUST/usr/bin:$PATH:$linkers LD_LIBRARY_PATH=$DEBIAN_RUST/usr/lib/x86_64-linux-gnu RUSTC_BOOTSTRAP=1 \
    "$DEBIAN_RUST/usr/bin/cargo" "$command" "${build_std[@]}" --locked --target "$target" "$@"
}
