#!/usr/bin/env bash
# Builds Debian's GLib with ThreadSanitizer into the given folder. GLib's locks are futexes, so
# in the usual build the sanitizer cannot see them, and takes all that they guard for races.
set -euo pipefail

mkdir -p "$1"/lists/partial
cd "$1"
[[ ! -f lib/pkgconfig/gio-2.0.pc ]] || exit 0

# The system's own lists are left alone.
# shellcheck disable=SC2016
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Identifier: Packages' 'Origin: Debian' | sort -u >sources.list
apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
  -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update
"${apt[@]}" source glib2.0 >log

meson setup objects glib2.0-*/ --prefix "$PWD" --libdir lib --wrap-mode nodownload \
  -Dbuildtype=debug -Db_sanitize=thread -Db_lundef=false -Dtests=false -Dnls=disabled >>log
meson install -C objects >>log
