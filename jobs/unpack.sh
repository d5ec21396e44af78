#!/usr/bin/env bash
# Unpacks Debian packages, with all that they need and the system lacks, into a folder. It needs no
# root, and runs none of their scripts. FOLDER/env.sh then makes a shell and CMake find them.
#   unpack.sh FOLDER PACKAGE...
set -euo pipefail
shopt -s nullglob

root=$(realpath -m "${1:?give a folder}")
shift
if [[ $root == *[![:alnum:]/._+@-]* ]]; then
  echo "Packages cannot be unpacked into $root: pkg-config and the linker need a plain path." >&2
  exit 1
fi
state=$root/.apt
mkdir -p "$state"/{lists/partial,archives/partial,unpacked,asked} "$root"/usr/{bin,sbin,lib,lib64}
for folder in bin sbin lib lib64; do ln -sfn "usr/$folder" "$root/$folder"; done

new=()
for package; do [[ -e $state/asked/$package ]] || new+=("$package"); done
if ((${#new[@]} == 0)); then exit 0; fi

download() {
  # The system's hooks write to the system's folders, or remove what was downloaded.
  printf '%s\n' "Dir::State::Lists \"$state/lists\";" "Dir::Cache \"$state\";" \
    "Dir::Cache::Archives \"$state/archives\";" 'Debug::NoLocking "true";' \
    "APT::Sandbox::User \"$(id -un)\";" '#clear APT::Update;' '#clear DPkg;' >"$state/apt.conf"
  local -a wanted=("$@" patchelf)
  # Open MPI looks for all its parts beneath one folder.
  if [[ $* == *openmpi* ]]; then
    mapfile -t -O ${#wanted[@]} wanted < <(dpkg-query -W -f '${db:Status-Status} ${source:Package} ${Package}\n' |
      awk '$1 == "installed" && $2 == "openmpi" { print $3 }')
  fi
  apt-get -c "$state/apt.conf" -qq update ||
    echo "Some lists of packages could not be fetched; going on with the others." >&2
  apt-get -c "$state/apt.conf" -qq install --yes --download-only --reinstall \
    --no-install-recommends "${wanted[@]}" >&2
}

# The links that its script would have made through update-alternatives.
link_alternatives() {
  dpkg-deb --info "$1" postinst 2>/dev/null | tr '\\\n\t' '   ' |
    grep -oE -- '--(install|slave) +/[^ $]+ +[^ ]+ +/[^ $;]+' |
    while read -r _ link _ target; do
      if [[ -d $root${link%/*} && ! -d $root$link ]]; then ln -sf "$target" "$root$link"; fi
    done || true
}

unpack() {
  local archive mark
  for archive in "$state"/archives/*.deb; do
    mark=$state/unpacked/$(dpkg-deb --field "$archive" Package)
    # The C library must stay the one that belongs to the system's loader.
    if [[ -e $mark || $mark == */libc6 || $mark == */libc-bin ]]; then continue; fi
    dpkg-deb --fsys-tarfile "$archive" | tar -x --keep-directory-symlink --no-same-owner -C "$root"
    link_alternatives "$archive"
    touch "$mark"
  done
}

# A link leads to the unpacked file if there is one, and else to the system's.
mend_links() {
  local link target
  find "$root/usr" "$root/etc" -type l \( -lname '/*' -o -xtype l \) -printf '%p\0%l\0' 2>/dev/null |
    while IFS= read -r -d '' link && IFS= read -r -d '' target; do
      if [[ $target != /* ]]; then target=${link%/*}/$target; fi
      target=${target#"$root"}
      if [[ -e $root$target || -L $root$target ]]; then target=$root$target; fi
      if [[ $link != "$target" ]]; then ln -sfn "$(realpath -ms "$target")" "$link"; fi
    done || true
}

# The same for paths within the files that tell a build where things are.
mend_paths() {
  # shellcheck disable=SC2016
  find "$root/usr/lib" "$root/usr/bin" "$root/usr/share/pkgconfig" -type f \( -name '*.pc' -o \
    -name '*.cmake' -o -name 'lib[cm].so' -o -name 'h5*cc*' -o -name 'mpicc.*' \) -print0 2>/dev/null |
    ROOT=$root xargs -0 -r perl -pi -e '
      s{(^|[\s="(;]|-[IL])(/(?:usr|lib|lib64)\b[\w./+-]*)}{-e "$ENV{ROOT}$2" ? "$1$ENV{ROOT}$2" : $&}ge
    ' || true
}

# A library with a search path of its own, such as Open MPI's, ignores that of the program.
mend_search_paths() {
  local library path
  for library in "$root"/usr/lib/*-linux-gnu*/lib*.so.*; do
    if [[ -L $library ]]; then continue; fi
    path=$("$root/usr/bin/patchelf" --print-rpath "$library" 2>/dev/null) || continue
    if [[ $path == /* && $path != "$root"/* ]]; then
      "$root/usr/bin/patchelf" --set-rpath "${library%/*}:$root${path%%:*}:$path" "$library"
    fi
  done
}

write_environment() {
  local libraries=("$root"/usr/lib/*-linux-gnu* "$root/usr/lib") headers=("$root"/usr/include/*-linux-gnu*)
  local plugins
  prepend() { echo "export $1=$2\${$1:+${3:-:}\$$1}"; }
  joined() { (IFS=: && echo "$*"); }
  if_unpacked() { if compgen -G "$root/$1" >/dev/null; then echo "export $2"; fi; }

  echo "if [[ \${FAIRGRID_UNPACKED:-} != $root ]]; then"
  prepend PATH "$root/usr/bin:$root/usr/sbin"
  prepend LD_LIBRARY_PATH "$(joined "${libraries[@]}")"
  prepend LIBRARY_PATH "$(joined "${libraries[@]}")"
  prepend CMAKE_PREFIX_PATH "$root/usr"
  prepend PKG_CONFIG_PATH "$(joined "${libraries[@]/%//pkgconfig}" "$root/usr/share/pkgconfig")"
  prepend PYTHONPATH "$root/usr/lib/python3/dist-packages"
  # Last, since the C++ library's headers reach the C library's by #include_next.
  prepend CFLAGS "'${headers[*]/#/-idirafter } -idirafter $root/usr/include'" '\ '
  prepend CXXFLAGS "'${headers[*]/#/-idirafter } -idirafter $root/usr/include'" '\ '
  # This older kind of search path holds for the libraries' own libraries too, so that what is
  # built runs in any shell.
  prepend LDFLAGS "-Wl,--disable-new-dtags,-rpath,$(joined "${libraries[@]}")" '\ '
  echo "fi"
  echo "export FAIRGRID_UNPACKED=$root"
  if_unpacked usr/bin/opal_wrapper "OPAL_DESTDIR=$root"
  if_unpacked 'usr/lib/*/libpmix.so.*' "PMIX_DESTDIR=$root"
  for plugins in "$root"/usr/lib/*/pmix*/lib/pmix; do
    echo "export PMIX_MCA_mca_base_component_path=$plugins"
  done
  if_unpacked usr/bin/prte "PRTE_DESTDIR=$root"
  if_unpacked usr/bin/python3 "SYSTEM_PYTHON=$root/usr/bin/python3"
  if_unpacked etc/fonts/fonts.conf "FONTCONFIG_SYSROOT=$root"
}

echo "Unpacking the missing packages into $root: ${new[*]}" >&2
download "${new[@]}"
unpack
mend_links
mend_paths
mend_search_paths
write_environment >"$root/env.sh"
for package in "${new[@]}"; do touch "$state/asked/$package"; done
echo "To use them in a shell of your own: source $root/env.sh" >&2
