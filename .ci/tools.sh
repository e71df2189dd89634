# Installs the real tools outside the checkout, and activates them. `.ci/run` sources this.

# counted WORD: how many tests the last summary on standard input calls "passed", "failed" and so on.
counted() {
  grep -aE '^(ok|FAILED) \| |^ +Summary ' | tail -n 1 | grep -oE "[0-9]+ $1" | grep -oE '[0-9]+' ||
    echo 0
}

# npm, Deno, Quarto, TeX and Chromium all write under HOME.
ensure_writable_home() {
  local probe cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}
  if [ -d "${HOME:-}" ] && probe=$({ mkdir -p "$cache" && mktemp -p "$cache"; } 2>/dev/null); then
    rm "$probe"
    return
  fi
  local home=${TMPDIR:-/tmp}/quarto-smoke-home-$UID
  mkdir -p -m 700 "$home" && [ -O "$home" ] && [ ! -h "$home" ] || home=$(mktemp -d) || return
  echo "Cannot write under HOME, so $home stands in for it"
  # These may say how to reach the registries.
  [ -f "${HOME:-}/.npmrc" ] && export npm_config_userconfig=$HOME/.npmrc
  [ -f "${HOME:-}/.condarc" ] && export CONDARC=$HOME/.condarc
  export HOME=$home
  unset XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME
}

# build_environment PREFIX RECIPE ARGS...: keeps a whole environment that had the same recipe.
build_environment() {
  local prefix=$1 recipe=$2
  [ "$(cat "$prefix/.recipe" 2>/dev/null)" = "$recipe" ] && return
  echo "Building $prefix"
  rm -rf "$prefix"
  micromamba create --yes --quiet --prefix "$prefix" "${@:3}" && echo "$recipe" >"$prefix/.recipe"
}

# install_conda_tools FOLDER
install_conda_tools() (
  mkdir -p "$1" && exec 9>"$1/lock" || exit
  # Two checkouts share the folder.
  if command -v flock >/dev/null; then flock 9; fi
  build_environment "$1/main" "$(cat tests/environment.yml)" --file tests/environment.yml || exit
  for version in $(cat tests/older_quartos.txt); do
    build_environment "$1/${version%.*}" "$version" \
      --override-channels --channel conda-forge "quarto=$version" || exit
  done
)

# activate_conda_tools FOLDER. The other scripts of activate.d set up compilers and Java.
activate_conda_tools() {
  export TESTS_OLDER_QUARTOS=$1 CONDA_PREFIX=$1/main PATH=$1/main/bin:$PATH
  unset QUARTO_PATH QUARTO_R QUARTO_PYTHON R_HOME
  for script in deno_dom quarto typst_activate; do
    . "$CONDA_PREFIX/etc/conda/activate.d/$script.sh" || return
  done
  # The package names a file of the machine that built it.
  [ -f "$QUARTO_DENO_DOM" ] || export QUARTO_DENO_DOM=$CONDA_PREFIX/lib/deno_dom.so
}

# Quarto's default PDF needs the first three. Highlighted code needs framed.sty, from the last.
declare -A DEBIAN_PACKAGES=(
  [latex]="texlive-latex-recommended texlive-luatex lmodern texlive-latex-extra"
  [chromium]=chromium
  [pdftotext]=poppler-utils
)

# Prints their names as tests/tools.ts has them.
missing_debian_tools() {
  { command -v lualatex && kpsewhich scrartcl.cls lualatex-math.sty lmodern.sty framed.sty; } \
    &>/dev/null || echo latex
  command -v chromium >/dev/null || command -v google-chrome >/dev/null || echo chromium
  command -v pdftotext >/dev/null || echo pdftotext
}

as_root() {
  if [ "$UID" -eq 0 ]; then "$@"; else sudo --non-interactive "$@"; fi
}

can_use_apt() {
  command -v apt-get >/dev/null && as_root true 2>/dev/null
}

install_debian_tools() {
  local tool packages=
  for tool in $(missing_debian_tools); do packages+=" ${DEBIAN_PACKAGES[$tool]}"; done
  [ -z "$packages" ] && return
  echo "Installing$packages"
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3
    -o DPkg::Lock::Timeout=120)
  # One source that is out of reach fails the update, though it may have none of these packages.
  as_root "${apt[@]}" update
  as_root "${apt[@]}" install --no-install-recommends --no-remove $packages >/dev/null &&
    [ -z "$(missing_debian_tools)" ]
}
