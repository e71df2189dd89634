# Sets up Wine in a folder of its own, to run Deno for Windows. `.ci/windows.sh` sources this.
# It changes neither the system's packages nor its apt sources.

DEBIAN_KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
# Debian 13 has Wine 10. The others are what Wine's install script and `run_in_root` need.
WINE_RELEASE=trixie
WINE_PACKAGES="wine64 dash coreutils libc-bin"
WINE_USER="Zoë Test"

# Prints why this machine cannot run Wine in that way, or nothing if it can.
why_no_wine() {
  if [ "$(uname -sm)" != "Linux x86_64" ]; then
    echo "it needs Linux on x86-64"
  elif ! command -v apt-get >/dev/null || [ ! -f "$DEBIAN_KEYRING" ]; then
    echo "it needs apt and Debian's keys"
  elif ! command -v ip >/dev/null; then
    echo "it needs the program ip, from iproute2"
  elif [ "$UID" -ne 0 ] || ! isolated chroot / true 2>/dev/null; then
    echo "it needs root, and the right to make namespaces"
  fi
}

# isolated COMMAND...: runs it with no network. Its mounts and processes all end with it.
isolated() {
  unshare --mount --net --pid --fork --kill-child --mount-proc "$@"
}

# unpack_wine ROOT: downloads Wine from the system's Debian mirror, and unpacks it in ROOT.
unpack_wine() {
  local root=$1 downloads=$1/downloads mirror folder package
  mkdir -p "$downloads"/{lists/partial,archives/partial,none} "$root"/{dev,proc,tmp,etc,home} || return
  for folder in bin lib lib64 sbin; do
    mkdir -p "$root/usr/$folder" && ln -s "usr/$folder" "$root/$folder" || return
  done
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -v security | head -n 1)
  echo "deb [signed-by=$DEBIAN_KEYRING] $mirror $WINE_RELEASE main" >"$downloads/sources"
  touch "$downloads/status"
  local apt=(apt-get -qq -o Acquire::Retries=3 -o APT::Sandbox::User=root
    -o "Dir::Etc::SourceList=$downloads/sources" -o "Dir::Etc::SourceParts=$downloads/none"
    -o "Dir::State::Lists=$downloads/lists" -o "Dir::State::status=$downloads/status"
    -o "Dir::Cache=$downloads")
  "${apt[@]}" update || return
  "${apt[@]}" install --download-only --no-install-recommends $WINE_PACKAGES || return
  for package in "$downloads"/archives/*.deb; do
    dpkg-deb --fsys-tarfile "$package" | tar -x -C "$root" --keep-directory-symlink || return
  done
  # This script puts zlib1.dll in place. Without it, Wine's first start hangs for five minutes.
  dpkg-deb --ctrl-tarfile "$downloads"/archives/libwine_*.deb | tar -xO ./postinst >"$root/postinst"
  chroot "$root" sh /postinst configure && cp /etc/{passwd,group} "$root/etc" && rm -r "$downloads"
}

# install_wine FOLDER: keeps a Wine that was set up by the same recipe.
install_wine() {
  local recipe="$WINE_RELEASE $WINE_PACKAGES $WINE_USER"
  [ "$(cat "$1/root/.recipe" 2>/dev/null)" = "$recipe" ] && return
  echo "Building $1/root"
  rm -rf "$1/root"
  unpack_wine "$1/root" || return
  isolated bash -c '. .ci/wine.sh && enter_wine "$1" && wine wineboot --init && stop_wine' bash "$1" &&
    echo "$recipe" >"$1/root/.recipe"
}

# install_windows_packages FOLDER: our npm packages for Windows, among them its Deno.
install_windows_packages() {
  local folder=$1/packages
  # run-tests.ps1 looks for the same copy of the lock file.
  local stamp=$folder/node_modules/.quarto-smoke-lock.json
  cmp -s package-lock.json "$stamp" && return
  echo "Building $folder"
  mkdir -p "$folder" && cp package.json package-lock.json "$folder" &&
    npm ci --prefix "$folder" --os=win32 --cpu=x64 --ignore-scripts --include=dev \
      --no-audit --no-fund --loglevel=error &&
    ln "$folder"/node_modules/{@deno/win32-x64,deno}/deno.exe &&
    cp package-lock.json "$stamp"
}

# install_windows_powershell FOLDER
install_windows_powershell() {
  CONDA_OVERRIDE_WIN=10 build_environment "$1/powershell" powershell --platform win-64 \
    --override-channels --channel conda-forge powershell
}

# enter_wine FOLDER: prepares for `wine`, and sets DRIVE_C. Call it only under `isolated`.
enter_wine() {
  export WINE_ROOT=$1/root
  DRIVE_C=$WINE_ROOT/home/.wine/drive_c
  ip link set lo up && mount --rbind /dev "$WINE_ROOT/dev" && mount --rbind /proc "$WINE_ROOT/proc" &&
    mount -t tmpfs tmpfs "$WINE_ROOT/tmp"
}

# run_in_root [NAME=VALUE]... COMMAND...: runs it inside Wine's root, in the current folder if that is there.
run_in_root() {
  local folder=/
  [[ $PWD == "$WINE_ROOT"/* ]] && folder=${PWD#"$WINE_ROOT"}
  chroot "$WINE_ROOT" env -i -C "$folder" HOME=/home USER="$WINE_USER" PATH=/usr/bin:/usr/lib/wine \
    XDG_RUNTIME_DIR=/tmp LANG=C.UTF-8 NO_COLOR=1 DENO_NO_UPDATE_CHECK=1 WINEDEBUG=-all \
    DENO_DIR="C:\\users\\$WINE_USER\\AppData\\Local\\quarto-smoke\\deno" \
    WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe,winedbg.exe= "$@"
}

# wine PROGRAM ARGS...: runs a Windows program for at most WINE_SECONDS, and then prints its output.
# Wine's services would keep a pipe open for ever, so the output goes through a file.
wine() {
  local output=$WINE_ROOT/tmp/output-$BASHPID
  run_in_root timeout "${WINE_SECONDS:-300}" wine64 "$@" </dev/null >"$output" 2>&1
  local status=$?
  cat "$output"
  return "$status"
}

stop_wine() {
  run_in_root wineserver64 --kill
  run_in_root wineserver64 --wait
}
