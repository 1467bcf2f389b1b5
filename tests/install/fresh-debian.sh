#!/usr/bin/env bash
# Tries the last commit on new Debian 12 systems, made in FOLDER. Needs root, debootstrap and
# a mirror. The step `source` runs the README's commands; `packages` installs the Debian packages.
# Usage: fresh-debian.sh FOLDER [STEP...]
set -euo pipefail

repository=$(realpath "$(dirname "$0")/../..")
folder=$(realpath -m "${1:?give a folder for the systems}")
shift
readonly CHECKOUT='/root/Мои проекты/klapan'

# inside SYSTEM SCRIPT: runs it there, with none of our environment. Its mounts end with it.
inside() {
  local root=$folder/$1
  [[ -d $root ]] || debootstrap --variant=minbase bookworm "$root" >"$root.log"
  # shellcheck disable=SC2016
  unshare --mount bash -ec '
    mount -t proc proc "$1/proc"
    mount --rbind /dev "$1/dev"
    chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin \
      DEBIAN_FRONTEND=noninteractive bash -exo pipefail -c "$2"' bash "$root" "$2"
}

check_out() {
  inside source true
  [[ -d $folder/source$CHECKOUT ]] || git clone -q "$repository" "$folder/source$CHECKOUT"
  git -C "$folder/source$CHECKOUT" pull -q --ff-only "$repository"
}

step_source() {
  check_out
  inside source "cd '$CHECKOUT'; ./dev run; ./dev test"
}

step_packages() {
  check_out
  inside source "cd '$CHECKOUT'; ./dev package"
  inside packages true
  cp "$folder/source$CHECKOUT"/build-package/*.deb "$folder/packages/tmp"
  # shellcheck disable=SC2016
  inside packages '
    get() { apt-get -qq install -y --no-install-recommends "$@" >/dev/null 2>&1; }
    apt-get -qq update
    get /tmp/klapan_*.deb
    test "$(dpkg-query -W | grep -c ^libgtk)" = 0
    cd "$(mktemp -d)"
    test "$(klapan drivers | grep -cE "^(exchange|hart|iec104|modbus)\b")" = 4
    klapan new "Мой бак" --example tank
    klapan test "Мой бак"
    klapan render "Мой бак" -o diagram.pdf
    get locales
    localedef -i ru_RU -f UTF-8 ru_RU.UTF-8
    LANG=ru_RU.UTF-8 klapan --help | grep Команды

    get /tmp/klapan-studio_*.deb xvfb xauth xdotool
    export XDG_DATA_HOME=$PWD LANG=ru_RU.UTF-8
    timeout 60 xvfb-run -a sh -c "
      klapan-studio /usr/share/klapan/projects/tank &
      xdotool search --sync --onlyvisible --class klapan && kill \$!"
    test -w klapan/examples/tank/project.xml

    apt-get -qq purge -y klapan >/dev/null
    test ! -e /usr/bin/klapan-studio -a ! -e /usr/share/klapan'
}

mkdir -p "$folder"
(($#)) || set -- source packages
for step; do
  "step_$step"
  echo "$step: passed"
done
