# shellcheck shell=bash
# Installs what ./run needs and the machine lacks, and says so. Sourced from the top of the checkout.

least_rust=1.91.1

say() { printf '==> %s\n' "$*" >&2; }

fail() {
    printf 'error: %s\n' "$*" >&2
    exit 2
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "sudo is missing; run this as root, then try again: $*"
    fi
}

update_package_lists() {
    [[ -n ${package_lists_updated:-} ]] || as_root apt-get update -qq || say "some package lists could not be updated"
    package_lists_updated=1
}

on_offer() { [[ $(LC_ALL=C apt-cache policy "$1" 2>/dev/null) == *Candidate:\ [0-9]* ]]; }

# install_packages NAME...
install_packages() {
    local package missing=() offered=() log
    if ! command -v apt-get >/dev/null; then
        say "this is not Debian or Ubuntu, so I assume that you have the like of: $*"
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    update_package_lists
    for package in "${missing[@]}"; do
        if on_offer "$package"; then
            offered+=("$package")
        else  # Such as chromium on Ubuntu, whose tests then skip.
            say "apt-get has no package $package; going on without it"
        fi
    done
    ((${#offered[@]})) || return 0
    say "installing with apt-get: ${offered[*]}"
    log=$(as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "${offered[@]}" 2>&1) || fail "apt-get failed: $log"
}

# install_listed FILE...
install_listed() {
    local packages
    mapfile -t packages < <(sed '/^#/d; /^$/d' "$@" | sort -u)
    install_packages "${packages[@]}"
}

has_recent_rust() {
    local version
    version=$(cargo --version 2>/dev/null) && sort -C -V <<<"$least_rust"$'\n'"$(cut -d' ' -f2 <<<"$version")"
}

# Debian keeps a recent Rust as cargo-web, and Ubuntu under versioned names. Elsewhere rustup fetches it.
install_rust() {
    local series=${least_rust%.*}
    PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    has_recent_rust && return
    if [[ -d /usr/lib/rust-$series/bin ]]; then
        PATH=/usr/lib/rust-$series/bin:$PATH
    elif ! command -v rustup >/dev/null && command -v apt-get >/dev/null; then
        update_package_lists
        if on_offer cargo-web; then
            install_packages cargo-web rustc-web
        elif on_offer "cargo-$series"; then
            install_packages "cargo-$series" "rustc-$series"
            PATH=/usr/lib/rust-$series/bin:$PATH
        elif on_offer rustup; then
            install_packages rustup
        fi
    fi
    if ! has_recent_rust && command -v rustup >/dev/null; then
        export RUSTUP_TOOLCHAIN=$least_rust
        if [[ $(rustup toolchain list) != *"$least_rust"* ]]; then
            say "installing with rustup: Rust $least_rust (your default toolchain stays as it is)"
            rustup toolchain install --profile minimal --no-self-update "$least_rust"
        fi
        PATH=$(dirname "$(rustup which cargo)"):$PATH
    fi
    has_recent_rust || fail "Rust $least_rust or later is needed; install it from https://rustup.rs and try again"
}

install_rust_linters() {
    if cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1; then
        return
    elif command -v rustup >/dev/null; then
        say "installing with rustup: rustfmt clippy"
        rustup component add rustfmt clippy
    elif on_offer rustfmt-web; then
        install_packages rustfmt-web rust-web-clippy
    else
        install_packages "rustfmt-${least_rust%.*}" "rust-${least_rust%.*}-clippy"
    fi
}

install_javascript_linters() {
    local folder=tools/javascript
    command -v npm >/dev/null || install_packages nodejs npm
    cmp -s $folder/package-lock.json $folder/node_modules/installed.json && return
    say "installing with npm, into $folder/node_modules: eslint typescript"
    npm ci --prefix $folder --ignore-scripts --no-audit --no-fund --loglevel=error >&2
    cp $folder/package-lock.json $folder/node_modules/installed.json
}

# With the sanitizers' runtime, which also holds the header that the fuzzers include.
install_clang() {
    install_packages clang
    install_packages "libclang-rt-$(clang -dumpversion | cut -d. -f1)-dev"
}

# install_python FOLDER LIST...: a virtual environment with these lists of tools/requirements.
install_python() {
    local folder=$1 list
    shift
    if [[ ! -x $folder/bin/pip ]]; then
        install_packages python3 python3-venv
        python3 -m venv "$folder"
    fi
    for list; do
        cmp -s "tools/requirements/$list.txt" "$folder/$list.txt" && continue
        say "installing with pip, into $folder: $(sed '/^#/d' "tools/requirements/$list.txt" | paste -sd' ')"
        "$folder/bin/pip" install --quiet --disable-pip-version-check -r "tools/requirements/$list.txt"
        cp "tools/requirements/$list.txt" "$folder/"
    done
}

conda_program() { command -v micromamba || command -v mamba || command -v conda; }

# install_conda FOLDER LIST: an environment with the packages of conda-forge that the file lists.
install_conda() {
    local program packages
    cmp -s "$2" "$1/installed.txt" && return
    program=$(conda_program) || fail "the page's compilers come from conda-forge, and none of micromamba, mamba and" \
        "conda is on the PATH; get one from https://conda-forge.org/download/ and try again"
    mapfile -t packages < <(sed '/^#/d' "$2")
    say "installing with ${program##*/}, into $1 (about 3 GB): ${packages[*]}"
    rm -rf "$1"
    mkdir -p "$(dirname "$1")"
    "$program" create --quiet --yes --prefix "$PWD/$1" --override-channels --channel conda-forge "${packages[@]}" >&2
    cp "$2" "$1/installed.txt"
}
