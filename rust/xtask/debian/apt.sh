# shellcheck shell=bash
# Shared by the scripts that take Godot from Debian testing.

# Installs those of the packages that are missing.
install_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq "${missing[@]}"
}

# Runs apt-get on a private, empty package state, so that it resolves every dependency and installs nothing.
# Usage: private_apt FOLDER deb|deb-src SUITE ARCHITECTURE ARGUMENTS...
private_apt() {
  local state=$1 kind=$2 suite=$3 architecture=$4 mirror
  shift 4
  mkdir -p "$state"/{lists/partial,archives/partial,empty}
  : >"$state/status"
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep '/debian/$' | sed -n 1p)
  echo "$kind [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >"$state/sources.list"
  local apt=(apt-get -qq -o Dir::Etc::sourcelist="$state/sources.list" -o Dir::Etc::sourceparts="$state/empty"
    -o Dir::State::lists="$state/lists" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
    -o Dir::Cache::archives="$state/archives" -o APT::Sandbox::User="$(id -un)"
    -o APT::Architecture="$architecture" -o APT::Architectures="$architecture")
  "${apt[@]}" update
  "${apt[@]}" "$@"
}
