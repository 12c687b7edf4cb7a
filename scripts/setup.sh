# Sourced by the other scripts: installs what is missing on Debian or Ubuntu.
# It first says what that is, and asks if there is a terminal to answer on.

manifest="$(dirname "${BASH_SOURCE[0]}")/../Cargo.toml"

if ! command -v cargo >/dev/null; then
  echo "Rust is not installed: get it with rustup, then run this again." >&2
  exit 1
fi

# usage: install_packages REASON PACKAGE...
install_packages() {
  local reason=$1 package answer missing=() as_root=()
  shift
  if ! command -v apt-get >/dev/null; then
    echo "Not on Debian or Ubuntu: $reason needs the equivalent of $*." >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "For $reason, this will run: ${as_root[*]:+sudo }apt-get install ${missing[*]}" >&2
  if [[ -t 0 && -t 2 ]]; then
    read -r -p "Go ahead? [Y/n] " answer || answer=no
    if [[ $answer != "" && $answer != [Yy]* ]]; then
      echo "Nothing was installed. Install those packages yourself, then run this again." >&2
      exit 1
    fi
  fi
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

need_linker() {
  command -v cc >/dev/null || install_packages "linking" build-essential
}

need_window_libraries() {
  install_packages "the window" libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon0 libxkbcommon-x11-0
}

# Runs the binary that was last built in `profile`. `cargo run` would build it again after the tests' build, whose features differ.
foveal() {
  local target
  target=$(cargo metadata --no-deps --format-version 1 --manifest-path "$manifest" | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
  "$target/${profile:-release}/foveal" "$@"
}

need_adapter() {
  foveal adapters >/dev/null 2>&1 || install_packages "drawing without a GPU" libvulkan1 mesa-vulkan-drivers
}
