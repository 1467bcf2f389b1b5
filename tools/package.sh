#!/usr/bin/env bash
# Makes the Debian packages of a finished build whose prefix is /usr, and leaves them in its folder.
# Usage: package.sh BUILD_FOLDER
set -euo pipefail
umask 022

source_root=$(realpath "$(dirname "$0")/..")
build=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The dpkg tools expect a source package's debian folder.
describe_source() {
  local version
  version=$("$build/app/klapan" --version)
  version=${version##* }
  local maintainer="${DEBFULLNAME:-Klapan} <${DEBEMAIL:-}>"
  mkdir debian
  { echo "Maintainer: $maintainer"; cat "$source_root/data/debian/control"; } >debian/control
  printf 'klapan (%s) unstable; urgency=medium\n\n  * Klapan %s.\n\n -- %s  %s\n' "$version" \
    "$version" "$maintainer" "$(date -R -d "@${SOURCE_DATE_EPOCH:-$EPOCHSECONDS}")" >debian/changelog
}

# Whatever is not the studio's is klapan's, so no file is left out.
stage() {
  local install=(meson install -C "$build" --no-rebuild --quiet)
  "${install[@]}" --destdir "$work/debian/klapan"
  "${install[@]}" --destdir "$work/debian/klapan-studio" --tags studio
  find debian/klapan-studio ! -type d -printf 'debian/klapan/%P\0' | xargs -0 rm
  # Debian's zsh looks only here.
  mv debian/klapan/usr/share/zsh/{site-functions,vendor-completions}
  find debian/klapan -type d -empty -delete
}

pack() {
  local name=$1 root=debian/$1 binaries
  mapfile -t binaries < <(find "$root" -type f \( -path '*/bin/*' -o -name '*.so' \))
  strip --strip-unneeded --remove-section=.comment "${binaries[@]}"
  find "$root" -name '*.so' -exec chmod 644 {} +
  install -Dm644 debian/changelog "$root/usr/share/doc/$name/changelog"
  gzip -9n "$root"/usr/share/man/man1/* "$root/usr/share/doc/$name/changelog"

  mkdir "$root/DEBIAN"
  dpkg-shlibdeps -T"debian/$name.substvars" "${binaries[@]}"
  dpkg-gencontrol -p"$name" -P"$root" -T"debian/$name.substvars"
  (cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
  rm -f "$build/${name}_"*.deb
  dpkg-deb --root-owner-group --build "$root" "$build"
}

describe_source
stage
pack klapan
pack klapan-studio
